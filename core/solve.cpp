#include "core/solve.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/statistics.h"

namespace borda {
namespace {

/// The error of a volume acts a little differently in each comparison, since the air differs. From
/// that, Gauss-Markov would estimate the volume, and move the mass by all its buoyancy: away from
/// the stated volume, which the residuals and the conventional mass go by. Where that shift would
/// exceed a comparison's scatter, this leaves the mean effect in `input` and gives the rest. Below
/// half the scatter it gives nothing.
linear::SparseVector take_varying_part(const Problem& problem, Solution& solution,
                                       ErrorInput& input) {
  linear::SparseVector varying = input.effect_mg;
  std::erase_if(varying, [&](const linear::Entry& entry) {
    return entry.index >= problem.observations.size();
  });
  const auto sign = [&](const linear::Entry& entry) {
    return solution.design.matrix(entry.index, *input.weight);
  };
  double mean = 0;
  for (const linear::Entry& entry : varying)
    mean += sign(entry) * entry.value / static_cast<double>(varying.size());
  double evidence = 0;
  double least_scatter = std::numeric_limits<double>::max();
  for (linear::Entry& entry : varying) {
    const double scatter = scatter_u(problem.observations[entry.index], problem).in(units::mg);
    entry.value -= sign(entry) * mean;
    evidence += std::pow(entry.value / scatter, 2);
    least_scatter = std::min(least_scatter, scatter);
  }
  const double shift = std::abs(mean) * std::sqrt(evidence / (1 + evidence));
  if (!(shift > least_scatter / 2)) return {};
  const double kept = 1 - ramp(shift / least_scatter, 0.5, 1);
  auto part = varying.begin();
  for (linear::Entry& entry : input.effect_mg) {
    if (entry.index >= problem.observations.size()) continue;
    entry.value = sign(entry) * mean + kept * part->value;
    (part++)->value *= std::sqrt(1 - kept * kept);
  }
  // The inference would have divided the volume's uncertainty by √(1 + evidence).
  if (evidence > notable_growth * notable_growth - 1)
    solution.volumes_not_inferred.push_back(*input.weight);
  return varying;
}

/// The errors as the estimator is to weigh them. What is propagated is always the true ones.
struct Weighting {
  std::vector<linear::SparseVector> errors;
  std::vector<linear::SparseVector> by_weather;  ///< The varying parts of volumes.
};

Weighting weighting_of(const Problem& problem, Solution& solution) {
  Weighting weighting;
  const bool takes_all = problem.estimator == Estimator::gauss_markov;
  for (ErrorInput input : solution.inputs) {
    const linear::SparseVector varying = input.cause.source == Source::volume
                                             ? take_varying_part(problem, solution, input)
                                             : linear::SparseVector{};
    if (!varying.empty()) weighting.by_weather.push_back(varying);
    if (takes_all && !varying.empty()) weighting.errors.push_back(varying);
    if (takes_all || is_weighing_error(input.cause.source))
      weighting.errors.push_back(std::move(input.effect_mg));
  }
  return weighting;
}

void add_weather_to_residuals(const Weighting& weighting, Solution& solution) {
  for (const linear::SparseVector& varying : weighting.by_weather) {
    const linear::Matrix shift = linear::product(solution.estimator, std::span(&varying, 1));
    std::vector<double> left =
        linear::product(solution.design.matrix, std::span(shift.data(), shift.rows()));
    for (const auto& [row, effect] : varying) left[row] -= effect;
    for (std::size_t row = 0; row < solution.observations.size(); ++row) {
      Mass& u = solution.observations[row].weather_u;
      u = std::hypot(u.in(units::mg), left[row]) * units::mg;
    }
  }
}

linear::Matrix estimator_for(const Problem& problem, const Design& design,
                             const linear::Factorised& factorised,
                             const std::vector<linear::SparseVector>& weighting) {
  if (!problem.chained) return factorised.best_estimator(weighting);
  std::vector<std::size_t> stages;
  for (const Observation& observation : problem.observations) stages.push_back(observation.part);
  stages.resize(design.matrix.rows());  // The restraints hold from the start.
  return linear::staged_estimator(design.matrix, weighting, stages);
}

/// The part of a reference's certified uncertainty that is ρa u(V), because the certificate came
/// from a weighing in air (RealMass manual, equation 7). Only for a certificate that leaves this
/// correlation unstated, and only for that weight's own conventional mass. It is a guess, so it
/// fades out as it begins to matter: between a quarter and a half of the certified uncertainty.
Mass unstated_buoyancy(const Problem& problem, WeightIndex index, Volume volume_u) {
  const Weight& weight = problem.weights[index];
  if (problem.roles[index] != Role::reference || !weight.mass || weight.mass_volume_correlation) {
    return {};
  }
  Density air;
  for (const Observation& observation : problem.observations) {
    if (!observation.air) return {};
    air += observation.air->density / static_cast<double>(problem.observations.size());
  }
  if (weight.mass->u == Mass{}) return {};
  return air * volume_u * (1 - ramp((air * volume_u).in(weight.mass->u), 0.25, 0.5));
}

/// Turns the effects on a weight's mass into those on its conventional mass.
void to_conventional(const Problem& problem, const Solution& solution, WeightIndex index,
                     Volume volume_u, std::vector<double>& effects) {
  const auto row = solution.design.restraint_row[index];
  const double own_share = row ? solution.estimator(index, *row) : 0;
  double moved = own_share * unstated_buoyancy(problem, index, volume_u).in(units::mg);
  double of_references = 0;
  for (std::size_t i = 0; i < effects.size(); ++i) {
    if (solution.inputs[i].cause.source == Source::reference)
      of_references += effects[i] * effects[i];
  }
  moved = std::clamp(moved, 0.0, std::sqrt(of_references) / 2);
  const double kept = moved == 0 ? 1 : std::sqrt(1 - moved * moved / of_references);

  for (std::size_t i = 0; i < effects.size(); ++i) {
    const ErrorInput& input = solution.inputs[i];
    if (input.cause.source == Source::reference) effects[i] *= kept;
    if (input.cause.source == Source::volume && input.weight == index) {
      effects[i] += moved - (conventional_air * volume_u).in(units::mg);
    }
    effects[i] /= 1 - conventional_air.in(conventional_density);
  }
}

linear::Matrix covariance_of(const Solution& solution,
                             std::span<const linear::SparseVector> on_rows) {
  linear::Matrix covariance = linear::covariance_through(solution.estimator, on_rows);
  for (const ErrorInput& input : solution.inputs) {
    for (const linear::Entry& one : input.direct_mg) {
      for (const linear::Entry& other : input.direct_mg)
        covariance(one.index, other.index) += one.value * other.value;
    }
  }
  return covariance;
}

void assess_results(const Problem& problem, const linear::Factorised& factorised,
                    const std::vector<double>& estimate, Solution& solution) {
  const Determined determined = determined_by(problem, factorised);
  solution.determined_combinations = determined.combinations;
  const linear::Matrix& estimator = solution.estimator;
  std::vector<Cause> causes;
  for (const ErrorInput& input : solution.inputs) causes.push_back(input.cause);

  std::vector<double> effects(causes.size());
  const auto assess_sum = [&](const linear::SparseVector& sum) {
    double value = 0;
    std::vector<double> by_row(estimator.columns());
    std::vector<double> by_weight(estimator.rows());
    for (const auto& [index, sign] : sum) {
      value += sign * estimate[index];
      by_weight[index] += sign;
      for (std::size_t row = 0; row < by_row.size(); ++row)
        by_row[row] += sign * estimator(index, row);
    }
    for (std::size_t i = 0; i < effects.size(); ++i) {
      const ErrorInput& input = solution.inputs[i];
      effects[i] = linear::dot(input.effect_mg, by_row) + linear::dot(input.direct_mg, by_weight);
    }
    return assess(value * units::mg, causes, effects);
  };
  for (std::size_t column = problem.weights.size(); column < estimate.size(); ++column) {
    const linear::SparseVector one{{column, 1}};
    solution.position_errors.push_back(factorised.determines(one) ? std::optional(assess_sum(one))
                                                                  : std::nullopt);
  }
  for (const Combination& one : problem.combinations) {
    solution.combinations.push_back(assess_sum(coefficients_of(one.a, one.b)));
  }
  for (WeightIndex index = 0; index < problem.weights.size(); ++index) {
    const Weight& weight = problem.weights[index];
    WeightSolution& solved = solution.weights.emplace_back(
        WeightSolution{determined.weights[index], assess_sum({{index, 1}})});
    if (weight.has_volume()) solved.volume = volume_of(weight, solution.masses[index]);
    if (problem.is_conventional()) solved.conventional_correction = solved.mass_correction;
    if (problem.is_conventional() || !solved.volume) continue;
    to_conventional(problem, solution, index, solved.volume->u, effects);
    solved.conventional_correction = assess(
        conventional_correction(solved.mass_correction.value, weight.nominal, solved.volume->value),
        causes, effects);
  }
}

}  // namespace

Solution solve(const Problem& problem) {
  Solution solution{.design = design_of(problem)};
  const Design& design = solution.design;
  std::vector<Mass>& masses = solution.masses = nominals_of(problem.weights);

  const linear::Factorised factorised(design.matrix);
  solution.inputs = error_inputs(problem, design, masses);
  solution.observations.resize(problem.observations.size());
  const Weighting weighting = weighting_of(problem, solution);
  solution.estimator = estimator_for(problem, design, factorised, weighting.errors);
  add_weather_to_residuals(weighting, solution);

  // A volume that follows from a density depends on the result. Each pass shrinks that error by
  // the ratio of the air's density to the weight's, which is 1/180 at the very worst.
  constexpr int passes = 8;
  std::vector<double> observed;
  std::vector<double> estimate;
  for (int pass = 0; pass < passes; ++pass) {
    observed = observed_rows(problem, design, masses);
    estimate = linear::product(solution.estimator, observed);
    const std::vector<Mass> before = masses;
    for (WeightIndex index = 0; index < masses.size(); ++index) {
      masses[index] = problem.weights[index].nominal + estimate[index] * units::mg;
    }
    if (masses == before) break;
  }

  const std::vector<linear::SparseVector> on_rows = row_effects(solution.inputs);
  solution.covariance_mg2 = covariance_of(solution, on_rows);
  solution.closure = factorised.closure(
      row_effects(solution.inputs, [](Source source) { return !is_excess(source); }), observed);
  assess_results(problem, factorised, estimate, solution);

  const std::vector<double> fitted = linear::product(design.matrix, estimate);
  double squares = 0;
  for (std::size_t row = 0; row < observed.size(); ++row) {
    const double residual = observed[row] - fitted[row];
    squares += residual * residual;
    if (row >= problem.observations.size()) continue;
    solution.observations[row].corrections = correct(problem.observations[row], problem, masses);
    solution.observations[row].residual = residual * units::mg;
  }
  if (factorised.dof() > 0) solution.fit_sd = std::sqrt(squares / factorised.dof()) * units::mg;
  return solution;
}

}  // namespace borda
