#include "core/monte_carlo.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <random>

namespace borda {
namespace {

class Draws {
 public:
  void begin_trial() { scales_.clear(); }

  double next(const Cause& cause) {
    if (!cause.estimate) return standard(cause.shape);
    const auto [scale, is_new] = scales_.try_emplace(cause.estimate->key);
    if (is_new) {
      const double dof = cause.estimate->dof;
      scale->second = std::sqrt(dof / std::chi_squared_distribution<double>(dof)(random_));
    }
    return scale->second * standard(cause.shape);
  }

 private:
  double standard(Distribution shape) {
    if (shape == Distribution::normal) return normal_(random_);
    const double first = uniform_(random_);
    if (shape == Distribution::rectangular) return std::sqrt(3.0) * first;
    if (shape == Distribution::triangular) return std::sqrt(1.5) * (first + uniform_(random_));
    return std::numbers::sqrt2 * std::sin(std::numbers::pi * first);
  }

  std::mt19937_64 random_{1};
  std::normal_distribution<double> normal_;
  std::uniform_real_distribution<double> uniform_{-1, 1};
  std::map<std::string_view, double> scales_;
};

/// Applies `z` times an input to the quantity behind it. False if the model is linear in it.
bool shift(Problem& drawn, const ErrorInput& input, double z) {
  for (const linear::Entry& entry : input.air_kg_m3) {
    drawn.observations[entry.index].air->density += z * entry.value * units::kg_m3;
  }
  if (!input.weight) return !input.air_kg_m3.empty();
  Weight& weight = drawn.weights[*input.weight];
  if (input.cause.source == Source::expansion) {
    weight.expansion->value += z * weight.expansion->u;
  } else if (weight.volume) {
    weight.volume->value += z * weight.volume->u;
  } else {
    weight.density->value -= z * weight.density->u;
  }
  return true;
}

Trials summarise(std::vector<double>& values, const Assessed& linear) {
  std::ranges::sort(values);
  const auto count = static_cast<double>(values.size());
  double mean = 0;
  double squares = 0;
  for (const double value : values) mean += value / count;
  for (const double value : values) squares += (value - mean) * (value - mean);
  const auto outside = static_cast<std::size_t>(count * (1 - coverage_probability) / 2);

  Trials trials{mean * units::mg, std::sqrt(squares / (count - 1)) * units::mg,
                values[outside] * units::mg, values[values.size() - 1 - outside] * units::mg};
  const Mass expanded = linear.expanded_u();
  trials.confirms = std::max(abs(trials.low - (linear.value - expanded)),
                             abs(trials.high - (linear.value + expanded))) <= 0.05 * expanded;
  return trials;
}

}  // namespace

std::vector<std::optional<Trials>> monte_carlo(const Problem& problem, const Solution& solution,
                                               int trials) {
  const std::size_t observed = problem.observations.size();
  const std::vector<double> centre = observed_rows(problem, solution.design, solution.masses);
  std::vector<std::vector<double>> values(problem.weights.size());
  Draws draws;
  Problem drawn;
  for (int trial = 0; trial < trials; ++trial) {
    drawn = problem;
    draws.begin_trial();
    std::vector<double> rows(centre.size());
    std::vector<double> direct(values.size());
    for (const ErrorInput& input : solution.inputs) {
      const double z = draws.next(input.cause);
      const bool modelled = shift(drawn, input, z);
      for (const linear::Entry& entry : input.effect_mg) {
        if (!modelled || entry.index >= observed) rows[entry.index] += z * entry.value;
      }
      for (const linear::Entry& entry : input.direct_mg) direct[entry.index] += z * entry.value;
    }
    const std::vector<double> through_model =
        observed_rows(drawn, solution.design, solution.masses);
    for (std::size_t row = 0; row < rows.size(); ++row) {
      rows[row] += row < observed ? through_model[row] : centre[row];
    }
    const std::vector<double> estimate = linear::product(solution.estimator, rows);
    for (std::size_t i = 0; i < values.size(); ++i) values[i].push_back(estimate[i] + direct[i]);
  }

  std::vector<std::optional<Trials>> results(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const WeightSolution& solved = solution.weights[i];
    if (!solved.determined || solved.mass_correction.u == Mass{}) continue;
    results[i] = summarise(values[i], solved.mass_correction);
  }
  return results;
}

}  // namespace borda
