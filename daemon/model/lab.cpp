#include "daemon/model/lab.h"

#include <fmt/core.h>

#include "core/units.h"
#include "daemon/text/numbers.h"

namespace borda {

std::vector<const Connection*> Lab::connections() const {
  std::vector<const Connection*> all;
  for (const ComparatorSpec& one : comparators) {
    if (one.connection) all.push_back(&*one.connection);
  }
  for (const ExchangerSpec& one : exchangers) all.push_back(&one.connection);
  for (const StationSpec& one : stations) all.push_back(&one.connection);
  for (const PressureControllerSpec& one : pressure_controllers) all.push_back(&one.connection);
  return all;
}

std::optional<WeightIndex> Lab::weight_with_id(std::string_view id) const {
  const auto found = std::ranges::find(weights, id, &Weight::id);
  if (found == weights.end()) return std::nullopt;
  return static_cast<WeightIndex>(found - weights.begin());
}

std::optional<WeightIndex> Lab::weight_called(std::string_view name) const {
  if (const auto own = weight_with_id(name)) return own;
  std::vector<WeightIndex> others;
  for (WeightIndex index = 0; index < weights.size(); ++index) {
    if (std::ranges::count(weight_details.at(weights[index].id).other_names, name) > 0)
      others.push_back(index);
  }
  return others.size() == 1 ? std::optional(others[0]) : std::nullopt;
}

std::string nominal_text(const Weight& weight) {
  if (weight.own_unit.empty()) return format_nominal(weight.nominal);
  return fmt::format("{:.12g} {}", weight.nominal.in(own_unit_of(weight)), weight.own_unit);
}

Mass own_unit_of(const Weight& weight) {
  return Mass::from_base(find_unit(Dimension::mass, weight.own_unit).value().factor);
}

std::vector<std::string> ids_of(const Load& load, std::span<const Weight> weights) {
  std::vector<std::string> ids;
  for (const WeightIndex index : load.weights) ids.push_back(weights[index].id);
  return ids;
}

std::string name_of(const Load& load, const Lab& lab) {
  std::string name;
  for (const WeightIndex index : load.weights) {
    name += (name.empty() ? "" : " + ") + lab.weights[index].id;
  }
  return name;
}

}  // namespace borda
