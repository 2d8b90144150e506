#include "core/microbalance.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/corrections.h"
#include "core/statistics.h"

namespace borda {
namespace {

class Budget {
 public:
  void add(Cause cause, linear::SparseVector effect_mg) {
    causes.push_back(std::move(cause));
    effects.push_back(std::move(effect_mg));
  }
  void add(Cause cause, std::size_t row, Mass u) {
    add(std::move(cause), {{row, u.in(units::mg)}});
  }

  std::vector<Cause> causes;
  std::vector<linear::SparseVector> effects;
};

/// By the source and the name of an AirError.
using AirEffects = std::map<std::pair<Source, std::string>, linear::SparseVector>;

/// Gives the row's value, and adds its own errors.
double add_cycle(const Problem& known, const LoadedCycle& cycle, std::size_t row, Budget& budget,
                 AirEffects& by_air, MicrobalanceSolution& solution) {
  const Sample sample = describe_sample(cycle.indications);
  if (sample.dof > 0) {
    budget.add({Source::repeatability, "", Distribution::normal,
                VarianceEstimate{"cycle " + std::to_string(row), 1.0 * sample.dof}},
               row, sample.sd / std::sqrt(sample.dof + 1.0));
  }
  budget.add({Source::resolution, "", Distribution::triangular}, row,
             resolution_u(known.comparators.back()));

  Mass& buoyancy = solution.buoyancy.emplace_back();
  if (cycle.air) {
    const Volume excess = beyond_steel(cycle.load, known.weights).value;
    buoyancy = -(cycle.air->density - conventional_air) * excess;
    for (const AirError& error : cycle.air->errors) {
      const Mass effect = error.effect * excess;
      by_air[{error.source, error.name}].push_back(
          {row, std::sqrt(error.correlation) * effect.in(units::mg)});
      budget.add({error.source}, row, std::sqrt(1 - error.correlation) * effect);
    }
  }
  return (sample.mean - nominal_of(cycle.load, known.weights) - buoyancy).in(units::mg);
}

/// Adds each volume's error, and each reference's row with its errors.
void add_known_weights(const Problem& known, std::span<const LoadedCycle> cycles,
                       std::vector<double>& observed, Budget& budget) {
  for (WeightIndex index = 0; index < known.weights.size(); ++index) {
    const Weight& weight = known.weights[index];
    const Uncertain<Volume> volume = volume_of(weight, weight.nominal);
    linear::SparseVector by_volume;
    for (std::size_t row = 0; row < cycles.size(); ++row) {
      if (!cycles[row].air || !cycles[row].load.holds(index)) continue;
      by_volume.push_back(
          {row, ((cycles[row].air->density - conventional_air) * volume.u).in(units::mg)});
    }
    if (known.roles[index] == Role::reference) {
      const std::size_t row = observed.size();
      Uncertain<Mass> stated = weight.known().value();
      stated.value -= weight.nominal;
      if (weight.mass && weight.has_volume()) {
        const double r = weight.mass_volume_correlation.value_or(0);
        stated.value = conventional_correction(stated.value, weight.nominal, volume.value);
        by_volume.push_back({row, (r * stated.u - conventional_air * volume.u).in(units::mg)});
        stated.u = std::sqrt(1 - r * r) * stated.u;
      }
      observed.push_back(stated.value.in(units::mg));
      budget.add({Source::reference, "", stated.shape}, row, stated.u);
      budget.add({Source::instability, "", weight.instability.shape}, row, weight.instability.u);
    }
    budget.add({Source::volume, "", volume.shape}, std::move(by_volume));
  }
}

}  // namespace

std::vector<Mass> test_points(std::span<const Load> loads, std::span<const Weight> weights) {
  std::vector<Mass> points;
  for (const Load& load : loads) points.push_back(nominal_of(load, weights));
  std::ranges::sort(points);
  points.erase(std::unique(points.begin(), points.end(), same_nominal), points.end());
  return points;
}

linear::Matrix microbalance_design(std::span<const Load> loads, std::span<const Weight> weights,
                                   std::span<const Role> roles) {
  const std::vector<Mass> points = test_points(loads, weights);
  const auto references = static_cast<std::size_t>(std::ranges::count(roles, Role::reference));
  linear::Matrix design(loads.size() + references, points.size() + weights.size());
  std::size_t row = 0;
  for (const Load& load : loads) {
    const Mass nominal = nominal_of(load, weights);
    for (std::size_t i = 0; i < points.size(); ++i)
      design(row, i) = same_nominal(points[i], nominal) ? 1 : 0;
    for (const WeightIndex index : load.weights) design(row, points.size() + index) = 1;
    ++row;
  }
  for (WeightIndex index = 0; index < weights.size(); ++index) {
    if (roles[index] == Role::reference) design(row++, points.size() + index) = 1;
  }
  return design;
}

MicrobalanceSolution solve_microbalance(const Problem& known, std::span<const LoadedCycle> cycles,
                                        bool residuals_alone) {
  MicrobalanceSolution solution;
  Budget budget;
  AirEffects by_air;
  std::vector<Load> loads;
  std::vector<double> observed;
  std::vector<linear::SparseVector> equal_weights;
  for (std::size_t row = 0; row < cycles.size(); ++row) {
    loads.push_back(cycles[row].load);
    observed.push_back(add_cycle(known, cycles[row], row, budget, by_air, solution));
    equal_weights.push_back({{row, 1}});
  }
  for (auto& [error, effect] : by_air) budget.add({error.first}, std::move(effect));
  add_known_weights(known, cycles, observed, budget);

  const linear::Matrix design = microbalance_design(loads, known.weights, known.roles);
  const linear::Factorised factorised(design);
  const linear::Matrix estimator = factorised.best_estimator(equal_weights);
  const std::vector<double> estimate = linear::product(estimator, observed);
  const std::vector<double> fitted = linear::product(design, estimate);
  double squares = 0;
  for (std::size_t row = 0; row < cycles.size(); ++row) {
    squares += std::pow(observed[row] - fitted[row], 2);
    solution.residuals.push_back((observed[row] - fitted[row]) * units::mg);
  }
  solution.dof = factorised.dof();
  if (solution.dof > 0) solution.fit_sd = std::sqrt(squares / solution.dof) * units::mg;
  for (std::size_t i = 0; solution.fit_sd && residuals_alone && i < budget.causes.size(); ++i) {
    const Source source = budget.causes[i].source;
    if (source == Source::repeatability || source == Source::resolution) budget.effects[i].clear();
  }
  for (std::size_t row = 0; solution.fit_sd && row < cycles.size(); ++row) {
    budget.add(
        {Source::residuals, "", Distribution::normal, VarianceEstimate{"fit", 1.0 * solution.dof}},
        row, *solution.fit_sd);
  }

  const linear::Matrix sensitivities = linear::product(estimator, budget.effects);
  solution.covariance_mg2 = linear::times_own_transpose(sensitivities);
  const std::vector<Mass> points = test_points(loads, known.weights);
  std::vector<double> effects(budget.causes.size());
  for (std::size_t i = 0; i < estimate.size(); ++i) {
    for (std::size_t k = 0; k < effects.size(); ++k) effects[k] = sensitivities(i, k);
    const Assessed value = assess(estimate[i] * units::mg, budget.causes, effects);
    if (i < points.size()) {
      solution.errors.push_back({points[i], value});
    } else {
      solution.conventional_corrections.push_back(value);
    }
  }
  return solution;
}

}  // namespace borda
