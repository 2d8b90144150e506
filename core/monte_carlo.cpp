#include "core/monte_carlo.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <random>

#include "core/order_statistic.h"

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

/// What the trials have given for one weight so far, in memory that does not follow their number.
class Tally {
 public:
  explicit Tally(std::size_t trials)
      : low_(outside(trials), trials), high_(trials - 1 - outside(trials), trials) {}

  void add(double value_mg) {
    const double step = value_mg - mean_mg_;  // Welford's method.
    mean_mg_ += step / ++count_;
    squares_mg2_ += step * (value_mg - mean_mg_);
    low_.add(value_mg);
    high_.add(value_mg);
  }

  Trials summarise(const Assessed& linear) {
    Trials trials{mean_mg_ * units::mg, std::sqrt(squares_mg2_ / (count_ - 1)) * units::mg,
                  low_.value() * units::mg, high_.value() * units::mg};
    const Mass expanded = linear.expanded_u();
    // Our choice: 5 % of U is at most half a unit of the second digit of U = 1.0.
    trials.confirms = std::max(abs(trials.low - (linear.value - expanded)),
                               abs(trials.high - (linear.value + expanded))) <= 0.05 * expanded;
    return trials;
  }

 private:
  /// The number of trials on each side of the interval.
  static std::size_t outside(std::size_t trials) {
    return static_cast<std::size_t>(static_cast<double>(trials) * (1 - coverage_probability) / 2);
  }

  double count_ = 0;
  double mean_mg_ = 0;
  double squares_mg2_ = 0;
  OrderStatistic low_;
  OrderStatistic high_;
};

}  // namespace

std::vector<std::optional<Trials>> monte_carlo(const Problem& problem, const Solution& solution,
                                               int trials, const std::stop_token& stop) {
  const std::size_t observed = problem.observations.size();
  const std::vector<double> centre = observed_rows(problem, solution.design, solution.masses);
  std::map<WeightIndex, Tally> tallies;
  for (WeightIndex index = 0; index < problem.weights.size(); ++index) {
    const WeightSolution& solved = solution.weights[index];
    if (solved.determined && solved.mass_correction.u != Mass{})
      tallies.try_emplace(index, static_cast<std::size_t>(trials));
  }
  Draws draws;
  Problem drawn;
  for (int trial = 0; trial < trials; ++trial) {
    if (stop.stop_requested()) throw TrialsStopped();
    drawn = problem;
    draws.begin_trial();
    std::vector<double> rows(centre.size());
    std::vector<double> direct(problem.weights.size());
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
    for (auto& [index, tally] : tallies) tally.add(estimate[index] + direct[index]);
  }

  std::vector<std::optional<Trials>> results(problem.weights.size());
  for (auto& [index, tally] : tallies)
    results[index] = tally.summarise(solution.weights[index].mass_correction);
  return results;
}

}  // namespace borda
