#include "core/corrections.h"

#include <cmath>

#include "core/design.h"

namespace borda {

Uncertain<Fraction> indication_factor(const Observation& observation, const Problem& problem) {
  if (observation.sensitivity) return observation.sensitivity->factor;
  if (!problem.corrects(observation)) return {units::one, {}};
  const ComparatorModel& comparator = problem.comparator_of(observation);
  if (comparator.sensitivity) return *comparator.sensitivity;
  const Density air = problem.is_conventional() ? conventional_air : observation.air->density;
  const double of_steel = 1 - air.in(conventional_density);
  const double unit = problem.is_conventional() ? of_steel : 1;
  if (!comparator.adjustment) return {of_steel / unit * units::one, {}};
  const Adjustment& adjustment = *comparator.adjustment;
  const double in_air = (1 - air.in(adjustment.density)) / unit;
  return {in_air * (adjustment.mass.value / adjustment.reading),
          in_air * (adjustment.mass.u / adjustment.reading)};
}

std::optional<Uncertain<Volume>> excess_volume_of(const Observation& observation,
                                                  std::span<const Weight> weights) {
  Uncertain<Volume> excess;
  for (const auto& [index, sign] : coefficients_of(observation.a, observation.b)) {
    const Weight& weight = weights[index];
    if (!weight.has_volume()) return std::nullopt;
    excess.value += sign * beyond_steel(weight);
    excess.u = hypot(excess.u, volume_of(weight, weight.nominal).u);
  }
  return excess;
}

std::optional<PositionEntry> find_position_correction(const ComparatorModel& comparator,
                                                      std::optional<Positions> positions) {
  if (!positions) return std::nullopt;
  for (std::size_t i = 0; i < comparator.position_corrections.size(); ++i) {
    const Positions listed = comparator.position_corrections[i].positions;
    if (listed == *positions) return PositionEntry{i, 1};
    if (listed == Positions{positions->b, positions->a}) return PositionEntry{i, -1};
  }
  return std::nullopt;
}

Mass resolution_u(const ComparatorModel& comparator) {
  return comparator.resolution / std::sqrt(6.0);
}

Corrections correct(const Observation& observation, const Problem& problem,
                    std::span<const Mass> masses) {
  const ComparatorModel& comparator = problem.comparator_of(observation);
  Corrections result{.factor = indication_factor(observation, problem).value.in(units::one)};
  result.corrected = observation.difference.value * result.factor;
  if (!problem.corrects(observation)) return result;

  if (const auto entry = find_position_correction(comparator, observation.positions)) {
    result.position = entry->sign * comparator.position_corrections[entry->index].correction.value;
  }

  const auto volume = [&](const Load& load) {
    Volume sum;
    for (const WeightIndex index : load.weights) {
      const Weight& weight = problem.weights[index];
      sum += volume_of(weight, masses[index]).value *
             expansion_factor(weight, observation.air->temperature);
    }
    return sum;
  };
  if (!problem.is_conventional()) {
    result.volume_difference = volume(observation.a) - volume(observation.b);
    result.buoyancy = observation.air->density * result.volume_difference;
  }

  result.height_difference = centre_of_gravity(observation.a, problem.weights) -
                             centre_of_gravity(observation.b, problem.weights);
  result.gravity = nominal_of(observation.a, problem.weights) * problem.gravity.gradient.value *
                   result.height_difference;

  result.corrected = (observation.difference.value + result.position) * result.factor +
                     result.buoyancy + result.gravity;
  return result;
}

}  // namespace borda
