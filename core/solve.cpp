#include "core/solve.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/design.h"

namespace borda {
namespace {

/// The right-hand side of the design, in mg.
std::vector<double> observed_rows(const Problem& problem, const Design& design,
                                  std::span<const Mass> masses) {
  std::vector<double> rows(design.matrix.rows());
  for (std::size_t row = 0; row < problem.observations.size(); ++row) {
    rows[row] = correct(problem.observations[row], problem, masses).corrected.in(units::mg);
  }
  for (WeightIndex index = 0; index < problem.weights.size(); ++index) {
    if (const auto row = design.restraint_row[index]) {
      rows[*row] += certified_correction(problem.weights[index]).value().in(units::mg);
    }
  }
  return rows;
}

std::vector<linear::SparseVector> effects_of(const std::vector<ErrorInput>& inputs,
                                             bool weighing_only) {
  std::vector<linear::SparseVector> effects;
  for (const ErrorInput& input : inputs) {
    if (!weighing_only || is_weighing_error(input.source)) effects.push_back(input.effect_mg);
  }
  return effects;
}

/// The variance in mg² that a reference's own conventional mass loses because its certified mass
/// came from a weighing in air, and so contains ρa u(V) (RealMass manual, equation 7). Only for
/// a certificate that leaves this correlation unstated; the other weights never gain from it.
double unstated_correlation_gain(const Problem& problem, WeightIndex index, Volume volume_u) {
  const Weight& weight = problem.weights[index];
  if (problem.roles[index] != Role::reference || !weight.mass || weight.mass_volume_correlation) {
    return 0;
  }
  Density air;
  for (const Observation& observation : problem.observations) {
    if (!observation.air) return 0;
    air += observation.air->density / static_cast<double>(problem.observations.size());
  }
  if (air * volume_u > weight.mass->u) return 0;  // The certificate cannot have contained it.
  return 2 * (conventional_air * volume_u).in(units::mg) * (air * volume_u).in(units::mg);
}

/// `sensitivities` holds each input's effect on each mass, in mg. `own_share` is the part of the
/// weight's estimate that comes from its own certificate.
WeightSolution describe_weight(const Problem& problem, WeightIndex index, Mass correction,
                               const std::vector<ErrorInput>& inputs,
                               const linear::Matrix& sensitivities, double own_share) {
  std::array<double, source_count> by_source{};
  double variance = 0;
  double in_air_variance = 0;  // Of m − ρ0 V.
  for (std::size_t column = 0; column < inputs.size(); ++column) {
    const ErrorInput& input = inputs[column];
    double effect = sensitivities(index, column);
    by_source.at(static_cast<std::size_t>(input.source)) += effect * effect;
    variance += effect * effect;
    if (input.volume && input.volume->weight == index) {
      effect -= (conventional_air * input.volume->effect).in(units::mg);
    }
    in_air_variance += effect * effect;
  }

  WeightSolution result{.mass_correction = {correction, std::sqrt(variance) * units::mg}};
  for (std::size_t source = 0; source < source_count; ++source) {
    const double part = by_source.at(source);
    // Rounding leaves traces of sources that have no effect on this weight.
    if (part > 1e-20 * variance && part > 1e-28) {
      result.budget.push_back({static_cast<Source>(source), std::sqrt(part) * units::mg});
    }
  }
  if (result.budget.empty()) result.mass_correction.u = {};

  const Weight& weight = problem.weights[index];
  if (!weight.has_volume()) return result;
  const Uncertain<Volume> volume = volume_of(weight, weight.nominal + correction);
  const double gain = own_share * unstated_correlation_gain(problem, index, volume.u);
  if (gain < in_air_variance) in_air_variance -= gain;
  result.volume = volume;
  result.conventional_correction = {
      conventional_correction(correction, weight.nominal, volume.value),
      std::sqrt(in_air_variance) / (1 - conventional_air.in(conventional_density)) * units::mg};
  return result;
}

}  // namespace

Solution solve(const Problem& problem) {
  const Design design = design_of(problem);
  std::vector<Mass> masses;
  for (const Weight& weight : problem.weights) masses.push_back(weight.nominal);

  const std::vector<ErrorInput> inputs = error_inputs(problem, design, masses);
  const linear::Matrix estimator = linear::best_estimator(
      design.matrix, effects_of(inputs, problem.estimator == Estimator::lagrange));

  // A volume that follows from a density depends on the result. Each pass shrinks that error by
  // the ratio of the air's density to the weight's, which is 1/80 at the very worst.
  constexpr int passes = 8;
  std::vector<double> observed;
  std::vector<double> estimate;
  for (int pass = 0; pass < passes; ++pass) {
    observed = observed_rows(problem, design, masses);
    estimate = linear::product(estimator, observed);
    const std::vector<Mass> before = masses;
    for (WeightIndex index = 0; index < masses.size(); ++index) {
      masses[index] = problem.weights[index].nominal + estimate[index] * units::mg;
    }
    if (masses == before) break;
  }

  Solution solution;
  const linear::Matrix sensitivities = linear::product(estimator, effects_of(inputs, false));
  solution.covariance_mg2 = linear::times_own_transpose(sensitivities);
  for (WeightIndex index = 0; index < masses.size(); ++index) {
    const auto row = design.restraint_row[index];
    solution.weights.push_back(describe_weight(problem, index, estimate[index] * units::mg, inputs,
                                               sensitivities, row ? estimator(index, *row) : 0));
  }

  const std::vector<double> fitted = linear::product(design.matrix, estimate);
  double squares = 0;
  for (std::size_t row = 0; row < observed.size(); ++row) {
    const double residual = observed[row] - fitted[row];
    squares += residual * residual;
    if (row >= problem.observations.size()) continue;
    solution.observations.push_back(
        {correct(problem.observations[row], problem, masses), residual * units::mg});
  }
  solution.dof = static_cast<int>(design.matrix.rows() - design.matrix.columns());
  if (solution.dof > 0) solution.fit_sd = std::sqrt(squares / solution.dof) * units::mg;
  return solution;
}

}  // namespace borda
