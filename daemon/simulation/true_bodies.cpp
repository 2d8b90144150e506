#include "daemon/simulation/true_bodies.h"

#include <cmath>

#include "core/linear_algebra.h"

namespace borda {
namespace {

/// In standard uncertainties.
struct Errors {
  double volume = 0;
  double certificate = 0;
  double instability = 0;
};

/// All are normal. The certificates have the lab's correlations, as far as the weights of the
/// scheme go.
std::vector<Errors> draw_errors(const Scheme& scheme) {
  std::mt19937_64 random(scheme.simulation.seed + 3);
  std::normal_distribution<double> normal;
  std::vector<Errors> errors(scheme.lab.weights.size());
  for (Errors& one : errors) one = {normal(random), normal(random), normal(random)};

  std::vector<WeightIndex> in_lab;
  for (const auto& [index, role] : scheme.roles) in_lab.push_back(index);
  linear::Matrix correlations(in_lab.size(), in_lab.size());
  for (std::size_t i = 0; i < in_lab.size(); ++i) correlations(i, i) = 1;
  for (const Correlation& pair : problem_of(scheme).reference_correlations)
    correlations(pair.first, pair.second) = correlations(pair.second, pair.first) = pair.r;
  const std::optional<linear::Matrix> factor = linear::factorise_covariance(correlations);
  if (!factor) return errors;
  for (double Errors::*kind : {&Errors::certificate, &Errors::instability}) {
    std::vector<double> independent;
    for (const WeightIndex index : in_lab) independent.push_back(errors[index].*kind);
    const std::vector<double> correlated = linear::product(*factor, independent);
    for (std::size_t i = 0; i < in_lab.size(); ++i) errors[in_lab[i]].*kind = correlated[i];
  }
  return errors;
}

void apply(Errors errors, Weight& weight) {
  if (weight.volume) {
    weight.volume->value += errors.volume * weight.volume->u;
  } else if (weight.density) {
    weight.density->value =
        weight.density->value /
        std::max(1 + errors.volume * weight.density->u.in(weight.density->value), 0.1);
  }
  if (!weight.has_value()) return;
  const double r = weight.mass_volume_correlation.value_or(0);
  Uncertain<Mass>& certified = weight.mass ? *weight.mass : *weight.conventional_mass;
  certified.value += (r * errors.volume + std::sqrt(1 - r * r) * errors.certificate) * certified.u +
                     errors.instability * weight.instability.u;
}

sim::Body body_of(Weight weight, std::optional<Mass> planted, double draw) {
  if (!weight.has_value()) {
    const Mass tolerance =
        weight.tolerance
            ? weight.tolerance->size
            : typical_error(weight.accuracy_class.value_or(AccuracyClass::e2), weight.nominal);
    weight.conventional_mass = {weight.nominal + draw * tolerance, {}};
  }
  const Mass mass = planted.value_or(weight.nominal + certified_correction(weight).value());
  return {mass, weight.has_volume() ? volume_of(weight, mass).value : mass / conventional_density,
          weight.expansion ? weight.expansion->value : PerKelvin{}};
}

}  // namespace

std::vector<sim::Body> true_bodies(const Scheme& scheme, std::mt19937_64& random) {
  const SimulationSpec& truth = scheme.simulation;
  const std::vector<Errors> errors =
      truth.draws_errors ? draw_errors(scheme) : std::vector<Errors>{};
  std::vector<sim::Body> bodies;
  for (WeightIndex index = 0; index < scheme.lab.weights.size(); ++index) {
    Weight weight = scheme.lab.weights[index];
    if (truth.draws_errors) apply(errors[index], weight);
    if (truth.volumes.contains(index)) weight.volume = {truth.volumes.at(index), Volume{}};
    bodies.push_back(body_of(
        weight, truth.masses.contains(index) ? std::optional(truth.masses.at(index)) : std::nullopt,
        std::uniform_real_distribution<double>(-0.5, 0.5)(random)));
  }
  return bodies;
}

}  // namespace borda
