#include "daemon/input/scheme_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "daemon/input/design_reader.h"
#include "daemon/input/lab_reader.h"
#include "daemon/input/procedure_reader.h"
#include "daemon/input/scheme_checks.h"
#include "daemon/input/stand_ins.h"
#include "daemon/input/uncertainty_reader.h"

namespace borda {
namespace {

bool is_scheme(const Node& root) {
  constexpr std::array keys{"method", "comparisons", "references", "comparator"};
  return std::ranges::any_of(keys, [&](const char* key) { return root.find(key) != nullptr; }) ||
         (root.find("lab") != nullptr && root.children.size() > 2);
}

/// A lab file holds the lab's mapping, bare or under the one key `lab`.
LabReading read_lab_document(const Node& root, const std::string& path, Diagnostics& diagnostics) {
  const Node* wrapped = root.children.size() == 2 ? root.find("lab") : nullptr;
  return read_lab(
      {wrapped != nullptr ? wrapped : &root, "the lab", {path, root.line}, diagnostics});
}

LabReading read_scheme_lab(const Field& field, Sources& sources) {
  if (field.is_mapping()) return read_lab(field);
  const auto path = field.text();
  if (!path) {
    field.diagnostics().finish();  // Without a lab, every name would be one more mistake.
    throw InputError(field.where(), "there is no lab", "Add 'lab: lab.yaml'");
  }
  const SourceFile& file = sources.named(*path, field.where());
  return read_lab_document(parse_document(file, field.diagnostics()), file.path,
                           field.diagnostics());
}

/// Another method's keys would only add noise, so this mistake is reported alone.
void require_design_method(const Node& root, const std::string& path) {
  const Node* method = root.find("method");
  if (method == nullptr) return;
  for (const std::string_view other : {"microbalance", "aerostatic", "assessment"}) {
    if (method->text != other) continue;
    throw InputError({path, method->line},
                     fmt::format("this version does not have the method '{}'", other),
                     "It solves and measures 'method: design'");
  }
}

void choose_instruments(const Mapping& keys, Scheme& scheme, SchemeOrigins& origins) {
  const Lab& lab = scheme.lab;
  if (const auto index = keys["comparator"].name_among(
          names_of(lab.comparators, &ComparatorSpec::name), "comparator")) {
    scheme.comparator = lab.comparators[*index];
    origins.comparator = origins.lab.comparators[*index];
  }
  if (const auto index = keys["exchanger"].name_among(
          names_of(lab.exchangers, &ExchangerSpec::name), "exchanger")) {
    scheme.exchanger = lab.exchangers[*index];
  }
  for (const Field& item : keys["climate"].items()) {
    const auto index =
        item.name_among(names_of(lab.stations, &StationSpec::name), "climate station");
    if (index) scheme.stations.push_back(lab.stations[*index]);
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
  assign(keys.require("references", "[K1]"), Role::reference);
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

}  // namespace

SchemeInput read_scheme(Sources& sources, Purpose purpose, const StoredSchemes& stored) {
  Diagnostics diagnostics;
  const std::string& path = sources.main().path;
  const Node root = parse_document(sources.main(), diagnostics);
  if (!is_scheme(root) && (root.find("weights") != nullptr || root.find("lab") != nullptr)) {
    throw InputError({path}, "this is a lab file, not a scheme",
                     "Give the scheme that names it under 'lab'");
  }
  require_design_method(root, path);
  std::vector<std::string_view> known = design_keys();
  known.insert(known.end(), {"lab",
                             "name",
                             "method",
                             "exchanger",
                             "climate",
                             "references",
                             "checks",
                             "unknowns",
                             "corrections",
                             "scatter",
                             "convection",
                             "process_u",
                             "extra_uncertainties",
                             "settle",
                             "pre_cycles",
                             "centring",
                             "start_delay",
                             "reload_delay",
                             "operator_timeout",
                             "adjust_every",
                             "loading",
                             "guards",
                             "simulation"});
  const Mapping keys({&root, "the scheme", {path, root.line}, diagnostics}, known);

  SchemeOrigins origins{.lab = read_scheme_lab(keys.require("lab", "lab.yaml"), sources)};
  Scheme scheme{.lab = std::move(origins.lab.lab)};
  const WeightNames names(scheme.lab, scheme.combinations);
  scheme.name = keys["name"].text().value_or("");
  std::ignore = keys.require("method", "design").word_among({"design"});
  read_solving(keys, scheme);
  scheme.corrections =
      keys["corrections"].choice<bool>({{"all", true}, {"none", false}}).value_or(true);
  scheme.pool_scatter =
      keys["scatter"].choice<bool>({{"pooled", true}, {"separate", false}}).value_or(true);
  choose_instruments(keys, scheme, origins);
  read_combinations(keys["combinations"], names, scheme);
  read_roles(keys, names, scheme, origins);
  read_comparisons(keys, names, stored, scheme, origins);
  read_further_uncertainties(keys, names, scheme);
  scheme.procedure = read_procedure(keys, names);
  scheme.guards = read_guards(keys["guards"]);
  scheme.simulation = read_simulation(keys["simulation"], names);

  if (purpose == Purpose::simulate && diagnostics.error_count() == 0) {
    add_stand_ins(scheme, bool(keys["settle"]));
  }
  check_design(scheme, origins, keys);
  check_data(scheme, origins, keys, purpose);
  check_measuring(scheme, origins, keys, purpose);
  return {std::move(scheme), diagnostics.finish()};
}

std::optional<LabInput> read_lab_file(const SourceFile& file) {
  Diagnostics diagnostics;
  const Node root = parse_document(file, diagnostics);
  if (is_scheme(root)) return std::nullopt;
  LabReading reading = read_lab_document(root, file.path, diagnostics);
  return LabInput{std::move(reading.lab), diagnostics.finish()};
}

}  // namespace borda
