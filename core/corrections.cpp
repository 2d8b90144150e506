#include "core/corrections.h"

#include <cmath>

namespace borda {

Uncertain<Fraction> indication_factor(const Observation& observation,
                                      const ComparatorModel& comparator) {
  if (observation.sensitivity) return observation.sensitivity->factor;
  if (!observation.air) return {units::one, {}};
  const Density air = observation.air->density;
  if (comparator.sensitivity) return *comparator.sensitivity;
  if (!comparator.adjustment) return {units::one - air / conventional_density, {}};
  const Adjustment& adjustment = *comparator.adjustment;
  const double in_air = 1 - air.in(adjustment.density);
  return {in_air * (adjustment.mass.value / adjustment.reading),
          in_air * (adjustment.mass.u / adjustment.reading)};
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
  Corrections result{.factor = indication_factor(observation, comparator).value.in(units::one)};
  result.corrected = observation.difference.value * result.factor;
  if (!observation.air) return result;
  const Air& air = *observation.air;

  if (const auto entry = find_position_correction(comparator, observation.positions)) {
    result.position = entry->sign * comparator.position_corrections[entry->index].correction.value;
  }

  const auto volume = [&](const Load& load) {
    Volume sum;
    for (const WeightIndex index : load.weights) {
      const Weight& weight = problem.weights[index];
      sum += volume_of(weight, masses[index]).value * expansion_factor(weight, air.temperature);
    }
    return sum;
  };
  result.volume_difference = volume(observation.a) - volume(observation.b);
  result.buoyancy = air.density * result.volume_difference;

  result.height_difference = centre_of_gravity(observation.a, problem.weights) -
                             centre_of_gravity(observation.b, problem.weights);
  result.gravity = nominal_of(observation.a, problem.weights) * problem.gravity.gradient.value *
                   result.height_difference;

  result.corrected = (observation.difference.value + result.position) * result.factor +
                     result.buoyancy + result.gravity;
  return result;
}

}  // namespace borda
