#include "daemon/input/role_reader.h"

#include <fmt/format.h>

#include "daemon/input/measures.h"

namespace borda {

void read_combinations(const Field& field, const WeightNames& names, Scheme& scheme) {
  for (const auto& [key, value] : field.entries()) {
    const Mapping keys(value, {"a", "b", "mass"});
    const auto a = names.load(keys.require("a", "[50, 20, 20*, 10]"));
    const Combination one{value.name(), a.value_or(Load{}), names.load(keys["b"]).value_or(Load{}),
                          keys["mass"].uncertain(measures::any_mass)};
    const std::vector<Weight>& weights = scheme.lab.weights;
    const auto is_subtracted = [&](WeightIndex index) { return one.b.holds(index); };
    if (std::ranges::count(weights, one.name, &Weight::id) > 0) {
      key.error(fmt::format("'{}' is the id of a weight", one.name), "Choose another name");
    } else if (a && (a->weights.empty() || std::ranges::any_of(a->weights, is_subtracted))) {
      key.error(fmt::format("'{}' must add up some weights, and not subtract them too", one.name),
                "Correct its 'a' and 'b'");
    } else if (a && one.mass &&
               abs(one.mass->value - nominal_of(one.a, weights) + nominal_of(one.b, weights)) >
                   plausible_deviation(nominal_of(one.a, weights))) {
      keys["mass"].objection(
          fmt::format("the mass of '{}' is far from its nominal value", one.name),
          "Give the whole of a minus b, such as '100 g + 0.06 mg'");
    }
    scheme.combinations.push_back(one);
  }
}

void read_roles(const Mapping& keys, const WeightNames& names, Scheme& scheme,
                SchemeOrigins& origins) {
  const auto assign = [&](const Field& field, Role role) {
    const std::size_t errors_before = field.diagnostics().error_count();
    const std::vector<Field> items = field.items();
    for (const Field& item : items) {
      const auto name = item.text();
      if (!name) continue;
      bool is_new = true;
      if (const auto index = names.combination(*name); index && role != Role::auxiliary) {
        is_new = std::exchange(scheme.combinations[*index].role, role) == Role::unknown;
      } else if (const auto weight = names.weight(item)) {
        is_new = scheme.roles.emplace(*weight, role).second;
        origins.roles.emplace(*weight, field.where());
        origins.listed.insert(*weight);
        if (field.name() == "makeweights" && !scheme.lab.weights[*weight].has_value()) {
          item.error(fmt::format("the makeweight '{}' has no known mass", *name),
                     "Give its 'mass' or 'conventional_mass', or list it under 'pads'");
        }
      }
      if (!is_new) item.error(fmt::format("'{}' has two roles", *name), "List it once");
    }
    const bool sound = field.diagnostics().error_count() == errors_before;
    if (role == Role::reference && field && sound && items.empty()) {
      field.error("there is no reference", "Name at least one weight of known mass");
    }
    if (!sound || (role == Role::reference && items.empty())) origins.design_is_whole = false;
  };
  if (!scheme.traits().finds_masses) return;
  // A design without any may be a run that only records differences, which check_design decides.
  assign(scheme.traits().has_design ? keys["references"] : keys.require("references", "[K1]"),
         Role::reference);
  assign(keys["checks"], Role::check);
  assign(keys["unknowns"], Role::unknown);
  assign(keys["makeweights"], Role::auxiliary);
  assign(keys["pads"], Role::auxiliary);
  for (const Combination& combination : scheme.combinations) {
    for (const Load* load : {&combination.a, &combination.b}) {
      for (const WeightIndex weight : load->weights) {
        scheme.roles.emplace(weight, Role::unknown);
        origins.roles.emplace(weight, keys["combinations"].where());
      }
    }
  }
}

}  // namespace borda
