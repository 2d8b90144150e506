#include "daemon/input/uncertainty_reader.h"

#include <fmt/format.h>

#include <cmath>

#include "daemon/input/measures.h"
#include "daemon/text/quantity_text.h"
#include "drivers/text.h"

namespace borda {
namespace {

std::vector<WeightIndex> calibrated_weights(const Scheme& scheme) {
  std::vector<WeightIndex> weights;
  for (const auto& [index, role] : scheme.roles) {
    if (is_calibrated(role)) weights.push_back(index);
  }
  return weights;
}

ExtraTerm read_extra_term(const Field& field, const WeightNames& names, const Scheme& scheme) {
  const Mapping keys(field, {"name", "u", "U", "k", "half_width", "distribution", "relative_u",
                             "dof", "weights", "common"});
  const std::string name = keys.require("name", "magnetism").text().value_or("");
  const Field relative = keys["relative_u"];
  const Uncertain<Mass> size = keys.spread(measures::mass_u, !relative).value_or(Uncertain<Mass>{});
  if (relative && size.u > Mass{})
    relative.error("this term has two uncertainties", "Keep either 'relative_u' or the other");
  const double share = relative.number(0, 1e-2).value_or(0);
  ExtraTerm term{
      .cause = {Source::extra, name, size.shape},
      .common = keys["common"].flag().value_or(false),
      .for_buoyancy = relative || lower_case(name).find("buoyancy") != std::string::npos};
  if (const auto dof = keys["dof"].number(1, 1e9)) term.cause.estimate = {"extra " + name, *dof};
  const std::optional<Load> listed = names.load(keys["weights"]);
  for (const WeightIndex index : listed ? listed->weights : calibrated_weights(scheme)) {
    const Weight& weight = scheme.lab.weights[index];
    if (scheme.roles.contains(index)) {
      term.u[index] = size.u + share * weight.nominal;
    } else {
      keys["weights"].error(fmt::format("'{}' is not in this scheme", weight.id), "Remove it");
    }
  }
  return term;
}

/// In mg², of all terms for this weight that have the name of `term`.
double variance_like(const ExtraTerm& term, const std::vector<ExtraTerm>& all, WeightIndex weight) {
  double sum = 0;
  for (const ExtraTerm& other : all) {
    if (other.cause.source == term.cause.source && other.cause.name == term.cause.name &&
        other.u.contains(weight))
      sum += std::pow(other.u.at(weight).in(units::mg), 2);
  }
  return sum;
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
    ExtraTerm& term =
        scheme.extra_terms.emplace_back(ExtraTerm{{Source::process, "", process->shape}});
    for (const WeightIndex index : calibrated_weights(scheme)) term.u[index] = process->u;
  }
  for (const Field& item : keys["extra_uncertainties"].items()) {
    scheme.extra_terms.push_back(read_extra_term(item, names, scheme));
  }
}

void add_terms_of_run(const std::vector<ExtraTerm>& terms, Scheme& scheme) {
  const std::vector<ExtraTerm> before = scheme.extra_terms;
  for (ExtraTerm term : terms) {
    for (auto& [index, u] : term.u) {
      const double lacking =
          1 - variance_like(term, before, index) / variance_like(term, terms, index);
      u = lacking > 0 && scheme.roles.at(index) != Role::reference ? std::sqrt(lacking) * u
                                                                   : Mass{};
    }
    std::erase_if(term.u, [](const auto& entry) { return entry.second == Mass{}; });
    scheme.extra_terms.push_back(std::move(term));
  }
}

}  // namespace borda
