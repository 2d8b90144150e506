#include "daemon/input/scheme_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "daemon/input/air_reader.h"
#include "daemon/input/certificate_reader.h"
#include "daemon/input/checks/scheme_checks.h"
#include "daemon/input/interchange_reader.h"
#include "daemon/input/job_reader.h"
#include "daemon/input/job_weights.h"
#include "daemon/input/lab_reader.h"
#include "daemon/input/leg_reader.h"
#include "daemon/input/method_readers.h"
#include "daemon/input/procedure_reader.h"
#include "daemon/input/role_reader.h"
#include "daemon/input/setup_reader.h"
#include "daemon/input/simulation_defaults.h"
#include "daemon/input/uncertainty_reader.h"

namespace borda {
namespace {

bool is_scheme(const Node& root) {
  constexpr std::array keys{"method", "job", "comparisons", "references", "comparator"};
  return std::ranges::any_of(keys, [&](const char* key) { return root.find(key) != nullptr; }) ||
         (root.find("lab") != nullptr && root.children.size() > 2);
}

/// A lab file holds the lab's mapping, bare or under the one key `lab`.
LabReading read_lab_document(const Node& root, const std::string& path, const NamedFiles& files,
                             Diagnostics& diagnostics) {
  const Node* wrapped = root.children.size() == 2 ? root.find("lab") : nullptr;
  return read_lab({wrapped != nullptr ? wrapped : &root, "the lab", {path, root.line}, diagnostics},
                  files);
}

LabReading read_scheme_lab(const Field& field, Sources& sources) {
  if (field.is_mapping()) return read_lab(field, {sources, ""});
  const auto path = field.text();
  if (!path) {
    field.diagnostics().finish();  // Without a lab, every name would be one more mistake.
    throw InputError(field.where(), "there is no lab", "Add 'lab: lab.yaml'");
  }
  const SourceFile& file = sources.named(*path, field.where());
  return read_lab_document(parse_document(file, field.diagnostics()), file.path, {sources, *path},
                           field.diagnostics());
}

MethodReader reader_of(Method method) {
  switch (method) {
    case Method::design:
      return design_reader();
    case Method::microbalance:
      return microbalance_reader();
    case Method::aerostatic:
      return aerostatic_reader();
    case Method::assessment:
      return assessment_reader();
  }
  throw std::logic_error("there is no such method");
}

/// The keys of another method are known, so that the message can say whose they are.
Mapping scheme_keys(const Field& root, Method& method) {
  const std::vector<std::string_view> common{
      "lab",    "name",        "method",      "comparator",   "exchanger",        "climate",
      "air",    "corrections", "settle",      "start_delay",  "operator_timeout", "loading",
      "guards", "simulation",  "certificate", "longest_delay"};
  std::vector<std::string_view> all = common;
  std::vector<std::string_view> method_keys;
  for (const Method one : all_methods) {
    method_keys.push_back(traits_of(one).key);
    std::ranges::copy_if(reader_of(one).keys, std::back_inserter(all),
                         [&](std::string_view key) { return std::ranges::count(all, key) == 0; });
  }
  Mapping keys(root, all);
  const auto index =
      (keys["job"] ? keys["method"] : keys.require("method", "design")).word_among(method_keys);
  method = all_methods.at(index.value_or(0));
  const std::vector<std::string_view> own = reader_of(method).keys;
  for (const std::string_view key : all) {
    if ((!index && !keys["job"]) || !keys[key] ||
        std::ranges::count(common, key) + std::ranges::count(own, key) > 0)
      continue;
    keys[key].error(
        fmt::format("'{}' does not apply to the method '{}'", key, traits_of(method).key),
        "Remove it");
  }
  if (keys["method"] && !index) root.diagnostics().finish();  // Its keys would only add noise.
  return keys;
}

void choose_instruments(const Mapping& keys, Scheme& scheme, SchemeOrigins& origins) {
  const Lab& lab = scheme.lab;
  const auto index =
      keys["comparator"].name_among(names_of(lab.comparators, &ComparatorSpec::name), "comparator");
  if (index) origins.comparator = origins.lab.comparators[*index];
  scheme.take(read_setup(keys, index ? &lab.comparators[*index] : nullptr, scheme));
}

/// The scheme is checked as it is written too, since what a simulation replaces can hide a mistake
/// that would stop the real run.
void prepare_simulation(const Mapping& keys, const SchemeOrigins& origins, Sources& sources,
                        Scheme& scheme) {
  if (!sources.is_stored()) {
    Scheme written = scheme;
    if (Sources unkept = sources; needs_legs(written, unkept, false))
      read_legs(keys, unkept, written);
    check_data(written, origins, keys, Purpose::simulate);
    check_measuring(written, origins, keys, Purpose::simulate);
  }
  const bool is_job = needs_legs(scheme, sources, true);
  set_data_aside(scheme, is_job);
  if (is_job) read_legs(keys, sources, scheme);
  make_up_instruments(scheme);
}

/// The first and the last of their days, if all have one.
std::vector<std::chrono::sys_days> days_of(const std::vector<Comparison>& comparisons) {
  std::set<std::chrono::sys_days> days;
  for (const Comparison& one : comparisons) {
    if (one.days.empty()) return {};
    days.insert(one.days.begin(), one.days.end());
  }
  if (days.size() < 2) return {days.begin(), days.end()};
  return {*days.begin(), *days.rbegin()};
}

}  // namespace

void SchemeDraft::use(const Load& load, const Location& where) const {
  for (const WeightIndex weight : load.weights) {
    scheme.roles.emplace(weight, Role::unknown);
    origins.roles.emplace(weight, where);
  }
}

void SchemeDraft::add(Comparison comparison, const Origin& origin) const {
  use(comparison.a, origin.where);
  use(comparison.b, origin.where);
  comparison.part = scheme.parts.size() - 1;
  origins.comparisons.push_back(origin);
  scheme.comparisons.push_back(std::move(comparison));
}

SchemeInput read_scheme(Sources& sources, Purpose purpose, const StoredSchemes& stored) {
  Diagnostics diagnostics(sources.is_stored() ? Diagnostics::Input::stored
                                              : Diagnostics::Input::fresh);
  const std::string& path = sources.main().path;
  const Node root = parse_document(sources.main(), diagnostics);
  if (!is_scheme(root) && (root.find("weights") != nullptr || root.find("lab") != nullptr)) {
    throw InputError({path}, "this is a lab file, not a scheme",
                     "Give the scheme that names it under 'lab'");
  }
  Method method{};
  const Mapping keys = scheme_keys({&root, "the scheme", {path, root.line}, diagnostics}, method);

  SchemeOrigins origins{.lab = read_scheme_lab(keys.require("lab", "lab.yaml"), sources)};
  if (keys["job"]) {
    if (purpose == Purpose::design)
      throw InputError(keys["job"].where(), "Borda chooses the designs of a job by itself",
                       "'borda plan' shows them");
    origins.of_job = read_job_weights(job_keys(keys["job"]), sources, origins.lab);
  }
  Scheme scheme{.lab = std::move(origins.lab.lab), .method = method};
  const WeightNames names(scheme.lab, scheme.combinations);
  scheme.name = keys["name"].text().value_or("");
  scheme.corrections = keys["corrections"]
                           .choice<Correcting>({{"all", Correcting::all},
                                                {"conventional", Correcting::conventional},
                                                {"none", Correcting::none}})
                           .value_or(scheme.corrections);
  if (scheme.is_conventional() && method != Method::design) {
    keys["corrections"].error(
        fmt::format("'corrections: conventional' does not apply to the method '{}'",
                    scheme.traits().key),
        "Remove it; a microbalance or an assessment without air takes 'corrections: none'");
  }
  scheme.pool_scatter =
      keys["scatter"].choice<bool>({{"pooled", true}, {"separate", false}}).value_or(true);
  read_combinations(keys["combinations"], names, scheme);
  read_roles(keys, names, scheme, origins);
  scheme.procedure = read_procedure(keys, names, scheme.traits().usual_adjusting);
  if (keys["air"]) scheme.air = read_air(keys["air"], {});
  choose_instruments(keys, scheme, origins);
  if (keys["air"].has("log") && scheme.traits().of_balance) {
    keys["air"].error(
        fmt::format("a 'log' does not apply to the method '{}', whose readings have no times",
                    scheme.traits().key),
        "Type the mean conditions in under 'air'");
  }
  reader_of(method).read({keys, names, sources, stored, scheme, origins, purpose});
  read_further_uncertainties(keys, names, scheme);
  for (const std::vector<ExtraTerm>& terms : origins.terms_of_runs) add_terms_of_run(terms, scheme);
  scheme.certificate = read_certificate(keys["certificate"], scheme);
  if (scheme.certificate.measured.empty())
    scheme.certificate.measured = days_of(scheme.comparisons);
  scheme.files = {path};
  for (const auto& [name, file] : sources.snapshot().named) scheme.files.push_back(file.path);
  scheme.guards = read_guards(keys["guards"]);
  scheme.simulation = read_simulation(keys["simulation"], names);

  origins.lacks_data = purpose != Purpose::solve && scheme.has_work();
  if (purpose == Purpose::design) std::ignore = keys.require("references", "[K1]");
  if (purpose == Purpose::design) return {std::move(scheme), diagnostics.finish()};
  if (purpose == Purpose::simulate && diagnostics.error_count() == 0) {
    prepare_simulation(keys, origins, sources, scheme);
  } else if (needs_legs(scheme, sources, false)) {
    read_legs(keys, sources, scheme);
  }
  read_interchange(keys["interchange"], scheme, origins);
  diagnostics.begin_checks();
  check_design(scheme, origins, keys);
  check_data(scheme, origins, keys, purpose);
  check_measuring(scheme, origins, keys, purpose);
  scheme.remarks = diagnostics.findings();
  std::vector<Diagnostic> warnings = diagnostics.finish();
  if (keys["job"]) choose_job_cycles(keys, sources, scheme);
  return {std::move(scheme), std::move(warnings), diagnostics.objections()};
}

std::optional<LabInput> read_lab_file(Sources& sources) {
  const SourceFile& file = sources.main();
  Diagnostics diagnostics;
  const Node root = parse_document(file, diagnostics);
  if (is_scheme(root)) return std::nullopt;
  LabReading reading = read_lab_document(root, file.path, {sources, ""}, diagnostics);
  return LabInput{std::move(reading.lab), diagnostics.finish()};
}

}  // namespace borda
