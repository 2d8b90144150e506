#include "daemon/input/scheme_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "daemon/input/comparison_reader.h"
#include "daemon/input/lab_reader.h"
#include "daemon/input/procedure_reader.h"
#include "daemon/input/scheme_checks.h"
#include "daemon/input/stand_ins.h"

namespace borda {
namespace {

using Ids = std::vector<std::string_view>;
constexpr std::size_t most_comparisons = 5000;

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

void read_roles(const Mapping& keys, const Ids& ids, Scheme& scheme, SchemeOrigins& origins) {
  const auto assign = [&](const Field& field, Role role) {
    const auto listed = read_load(field, ids);
    if (!listed) {
      origins.design_is_whole = origins.design_is_whole && !field && role != Role::reference;
      return;
    }
    if (role == Role::reference && listed->weights.empty()) {
      field.error("there is no reference", "Name at least one weight of known mass");
      origins.design_is_whole = false;
    }
    for (const WeightIndex weight : listed->weights) {
      origins.roles.emplace(weight, field.where());
      if (scheme.roles.emplace(weight, role).second) continue;
      field.error(fmt::format("'{}' has two roles", ids[weight]),
                  "List it under only one of 'references', 'checks' and 'unknowns'");
    }
  };
  assign(keys.require("references", "[K1]"), Role::reference);
  assign(keys["checks"], Role::check);
  assign(keys["unknowns"], Role::unknown);
}

void read_comparisons(const Mapping& keys, const Ids& ids, Scheme& scheme, SchemeOrigins& origins) {
  const ComparisonDefaults defaults = ComparisonDefaults{}.overridden_by(keys);
  const Field list = keys.require("comparisons", "[{a: [K1], b: [T1]}]");
  const std::vector<Field> items = list.items();
  if (list && (items.empty() || items.size() > most_comparisons)) {
    throw InputError(list.where(), fmt::format("there are {} comparisons", items.size()),
                     fmt::format("List from 1 to {}", most_comparisons));
  }
  if (!list) origins.design_is_whole = false;
  for (const Field& item : items) {
    const std::size_t errors_before = list.diagnostics().error_count();
    std::vector<Comparison> comparisons = read_comparison(item, defaults, ids);
    if (comparisons.empty()) origins.design_is_whole = false;
    for (Comparison& comparison : comparisons) {
      for (const Load* load : {&comparison.a, &comparison.b}) {
        for (const WeightIndex weight : load->weights) {
          scheme.roles.emplace(weight, Role::unknown);
          origins.roles.emplace(weight, item.where());
        }
      }
      origins.comparisons.push_back(
          {item.where(), list.diagnostics().error_count() == errors_before});
      scheme.comparisons.push_back(std::move(comparison));
    }
  }
}

}  // namespace

SchemeInput read_scheme(Sources& sources, Purpose purpose) {
  Diagnostics diagnostics;
  const std::string& path = sources.main().path;
  const Node root = parse_document(sources.main(), diagnostics);
  if (!is_scheme(root) && (root.find("weights") != nullptr || root.find("lab") != nullptr)) {
    throw InputError({path}, "this is a lab file, not a scheme",
                     "Give the scheme that names it under 'lab'");
  }
  require_design_method(root, path);
  const Mapping keys(
      {&root, "the scheme", {path, root.line}, diagnostics},
      {"lab",        "name",     "method",      "comparator",   "exchanger",        "climate",
       "references", "checks",   "unknowns",    "estimator",    "corrections",      "scatter",
       "air",        "cycle",    "cycles",      "drift",        "comparisons",      "settle",
       "pre_cycles", "centring", "start_delay", "reload_delay", "operator_timeout", "adjust_every",
       "loading",    "guards",   "simulation"});

  SchemeOrigins origins{.lab = read_scheme_lab(keys.require("lab", "lab.yaml"), sources)};
  Scheme scheme{.lab = std::move(origins.lab.lab)};
  const Ids ids = names_of(scheme.lab.weights, &Weight::id);
  scheme.name = keys["name"].text().value_or("");
  std::ignore = keys.require("method", "design").word_among({"design"});
  scheme.estimator = keys["estimator"]
                         .choice<Estimator>({{"gauss-markov", Estimator::gauss_markov},
                                             {"lagrange", Estimator::lagrange}})
                         .value_or(scheme.estimator);
  scheme.corrections =
      keys["corrections"].choice<bool>({{"all", true}, {"none", false}}).value_or(true);
  scheme.pool_scatter =
      keys["scatter"].choice<bool>({{"pooled", true}, {"separate", false}}).value_or(true);
  choose_instruments(keys, scheme, origins);
  read_roles(keys, ids, scheme, origins);
  read_comparisons(keys, ids, scheme, origins);
  scheme.procedure = read_procedure(keys, ids);
  scheme.guards = read_guards(keys["guards"]);
  scheme.simulation = read_simulation(keys["simulation"], ids);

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
