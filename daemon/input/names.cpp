#include "daemon/input/names.h"

#include <fmt/format.h>

#include "daemon/input/lab_reader.h"

namespace borda {

WeightNames::WeightNames(const Lab& lab, const std::vector<Combination>& combinations)
    : lab_(lab), combinations_(combinations), ids_(names_of(lab.weights, &Weight::id)) {}

std::optional<WeightIndex> WeightNames::weight(const Field& field) const {
  if (const auto index = lab_.weight_called(field.written())) return index;
  return field.name_among(ids_, "weight");
}

std::optional<std::size_t> WeightNames::combination(std::string_view name) const {
  const auto found = std::ranges::find(combinations_, name, &Combination::name);
  if (found == combinations_.end()) return std::nullopt;
  return static_cast<std::size_t>(found - combinations_.begin());
}

std::optional<Load> WeightNames::load(const Field& field) const {
  if (!field) return std::nullopt;
  const std::size_t errors_before = field.diagnostics().error_count();
  Load load;
  for (const Field& item : field.items()) {
    const auto name = item.text();
    if (!name) continue;
    std::vector<WeightIndex> named;
    if (const auto index = combination(*name)) {
      named = combinations_[*index].a.weights;
      if (!combinations_[*index].b.weights.empty()) {
        item.error(fmt::format("'{}' is a difference, and cannot be put on a pan", *name),
                   "Name weights, or a sum of them");
      }
    } else if (const auto one = weight(item)) {
      named = {*one};
    }
    for (const WeightIndex one : named) {
      if (load.holds(one)) {
        item.error(fmt::format("'{}' is named twice in '{}'", ids_[one], field.name()),
                   "Name each weight once");
      }
      load.weights.push_back(one);
    }
  }
  return field.diagnostics().error_count() == errors_before ? std::optional(load) : std::nullopt;
}

}  // namespace borda
