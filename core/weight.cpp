#include "core/weight.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace borda {

std::string Weight::class_name() const {
  return accuracy_class ? std::string(name_of(*accuracy_class)) : own_class;
}

std::optional<Mass> Weight::permissible_error() const {
  if (tolerance) return tolerance->size;
  return accuracy_class ? maximum_permissible_error(*accuracy_class, nominal) : std::nullopt;
}

bool Load::holds(WeightIndex weight) const {
  return std::ranges::find(weights, weight) != weights.end();
}

Load renumbered(const Load& load, const std::map<WeightIndex, WeightIndex>& index) {
  Load result;
  for (const WeightIndex weight : load.weights) result.weights.push_back(index.at(weight));
  for (const auto& [upper, lower] : load.rests_on)
    result.rests_on[index.at(upper)] = index.at(lower);
  return result;
}

bool same_weights(const Load& a, const Load& b) {
  return std::is_permutation(a.weights.begin(), a.weights.end(), b.weights.begin(),
                             b.weights.end());
}

Mass nominal_of(const Load& load, std::span<const Weight> weights) {
  Mass sum;
  for (const WeightIndex index : load.weights) sum += weights[index].nominal;
  return sum;
}

std::vector<Mass> nominals_of(std::span<const Weight> weights) {
  std::vector<Mass> nominals;
  for (const Weight& weight : weights) nominals.push_back(weight.nominal);
  return nominals;
}

bool same_nominal(Mass a, Mass b) {
  return abs(a - b) <= 1e-12 * abs(a);
}

Mass plausible_deviation(Mass nominal) {
  // The coarsest OIML classes allow 1 % at a gram and 20 % at a milligram.
  return std::max(0.02 * nominal, std::min(0.3 * nominal, 10 * units::mg));
}

Length centre_of_gravity(const Load& load, std::span<const Weight> weights) {
  const Mass total = nominal_of(load, weights);
  Length centre;
  for (const WeightIndex index : load.weights) {
    Length height = weights[index].centre_height.value_or(Length{});
    for (auto under = load.rests_on.find(index); under != load.rests_on.end();
         under = load.rests_on.find(under->second)) {
      height += weights[under->second].height.value_or(Length{});
    }
    centre += weights[index].nominal.in(total)*height;
  }
  return centre;
}

Uncertain<Volume> volume_of(const Weight& weight, Mass mass) {
  if (weight.volume) return *weight.volume;
  if (!weight.density) return {};
  const Volume volume = mass / weight.density->value;
  return {volume, volume * weight.density->u.in(weight.density->value), weight.density->shape};
}

bool share_a_weight(const Load& a, const Load& b) {
  return std::ranges::find_first_of(a.weights, b.weights) != a.weights.end();
}

Uncertain<Volume> beyond_steel(const Load& load, std::span<const Weight> weights) {
  Uncertain<Volume> sum;
  for (const WeightIndex index : load.weights) {
    const Weight& weight = weights[index];
    sum.value += beyond_steel(weight);
    sum.u += weight.has_volume() ? volume_of(weight, weight.nominal).u
                                 : 0.02 * (weight.nominal / conventional_density);
  }
  return sum;
}

Volume beyond_steel(const Weight& weight) {
  if (!weight.has_volume()) return {};
  return volume_of(weight, weight.nominal).value - weight.nominal / conventional_density;
}

double expansion_factor(const Weight& weight, Temperature temperature) {
  if (!weight.expansion) return 1;
  return 1 + (weight.expansion->value * (temperature - reference_temperature)).in(units::one);
}

Mass conventional_correction(Mass mass_correction, Mass nominal, Volume volume) {
  const Volume excess = volume - nominal / conventional_density;
  return (mass_correction - conventional_air * excess) /
         (1 - conventional_air.in(conventional_density));
}

Weight in_conventional_mass(Weight weight) {
  const std::optional<Uncertain<Mass>> mass = std::exchange(weight.mass, std::nullopt);
  if (!mass || !weight.has_volume()) return weight;
  const Uncertain<Volume> volume = volume_of(weight, mass->value);
  const double r = weight.mass_volume_correlation.value_or(0);
  const double u_mg = std::hypot((r * mass->u - conventional_air * volume.u).in(units::mg),
                                 std::sqrt(1 - r * r) * mass->u.in(units::mg));
  weight.conventional_mass = {
      weight.nominal +
          conventional_correction(mass->value - weight.nominal, weight.nominal, volume.value),
      u_mg / (1 - conventional_air.in(conventional_density)) * units::mg, mass->shape};
  return weight;
}

std::optional<Mass> certified_correction(const Weight& weight) {
  if (weight.mass) return weight.mass->value - weight.nominal;
  if (!weight.conventional_mass) return std::nullopt;
  // The weight balances m_c of density 8000 kg/m³ in conventional air.
  const Mass in_air =
      weight.conventional_mass->value * (1 - conventional_air.in(conventional_density));
  if (weight.volume) return in_air + conventional_air * weight.volume->value - weight.nominal;
  const Density density = weight.density ? weight.density->value : conventional_density;
  return in_air / (1 - conventional_air.in(density)) - weight.nominal;
}

}  // namespace borda
