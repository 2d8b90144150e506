#include "daemon/input/uncertainty_reader.h"

#include <fmt/format.h>

#include "daemon/input/measures.h"
#include "daemon/text/quantity_text.h"

namespace borda {
namespace {

std::vector<WeightIndex> calibrated_weights(const Scheme& scheme) {
  std::vector<WeightIndex> weights;
  for (const auto& [index, role] : scheme.roles) {
    if (role == Role::unknown || role == Role::check) weights.push_back(index);
  }
  return weights;
}

ExtraTerm read_extra_term(const Field& field, const WeightNames& names, const Scheme& scheme) {
  const Mapping keys(
      field, {"name", "u", "U", "k", "half_width", "distribution", "dof", "weights", "common"});
  const std::string name = keys.require("name", "magnetism").text().value_or("");
  const Uncertain<Mass> size = keys.spread(measures::mass_u, true).value_or(Uncertain<Mass>{});
  ExtraTerm term{{Source::extra, name, size.shape},
                 size.u,
                 calibrated_weights(scheme),
                 keys["common"].flag().value_or(false)};
  if (const auto dof = keys["dof"].number(1, 1e9)) term.cause.estimate = {"extra " + name, *dof};
  if (const auto listed = names.load(keys["weights"])) term.weights = listed->weights;
  for (const WeightIndex index : term.weights) {
    if (scheme.roles.contains(index)) continue;
    keys["weights"].error(fmt::format("'{}' is not in this scheme", scheme.lab.weights[index].id),
                          "Remove it");
  }
  std::erase_if(term.weights, [&](WeightIndex index) { return !scheme.roles.contains(index); });
  return term;
}

}  // namespace

void read_further_uncertainties(const Mapping& keys, const WeightNames& names, Scheme& scheme) {
  const Field convection = keys["convection"];
  if (convection.is_scalar() &&
      std::holds_alternative<double>(parse_number(convection.text().value_or("")))) {
    scheme.convection.of_nominal = convection.number(0, 1e-5).value_or(0) * units::one;
  } else {
    scheme.convection.absolute = convection.spread(measures::mass_u).value_or(Uncertain<Mass>{});
  }
  if (const auto process = keys["process_u"].spread(measures::mass_u)) {
    scheme.extra_terms.push_back(
        {{Source::process, "", process->shape}, process->u, calibrated_weights(scheme)});
  }
  for (const Field& item : keys["extra_uncertainties"].items()) {
    scheme.extra_terms.push_back(read_extra_term(item, names, scheme));
  }
}

}  // namespace borda
