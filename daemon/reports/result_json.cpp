#include <nlohmann/json.hpp>

#include "daemon/evaluation/targets.h"
#include "daemon/model/ownership.h"
#include "daemon/reports/result_report.h"
#include "daemon/reports/sections.h"
#include "daemon/text/json.h"
#include "daemon/text/numbers.h"
#include "daemon/version.h"

namespace borda {
namespace {

Json conformity_json(const WeightResult& one) {
  const Conformity& found = one.conformity.value();
  const std::optional<Tolerance>& tolerance = one.weight.tolerance;
  Json json{{"class", requirement_of(one.weight)},
            {"basis", !tolerance            ? "oiml"
                      : tolerance->of_class ? "classes"
                                            : "tolerance"},
            {"mpe_mg", in_mg(found.permissible_error)},
            {"conforms", found.conforms()},
            {"decision", name_of(found.decision())},
            {"error_ok", found.error_ok},
            {"uncertainty_ok", found.uncertainty_ok}};
  if (found.density_ok) json["density_ok"] = *found.density_ok;
  if (found.cycles_ok) json["cycles_ok"] = *found.cycles_ok;
  return json;
}

Json weight_json(const WeightResult& one) {
  Json json{{"id", one.weight.id},
            {"role", name_of(one.role)},
            {"nominal_g", one.weight.nominal.in(units::g)}};
  if (!one.weight.own_unit.empty())
    json.update({{"unit", one.weight.own_unit},
                 {"nominal_in_unit", one.weight.nominal.in(own_unit_of(one.weight))}});
  const auto add_value = [&](const std::string& kind, const char* budget_key,
                             const Assessed& value) {
    json[kind + "_correction_mg"] = in_mg(value.value);
    add_uncertainty_json(kind, budget_key, value, json);
    if (value.u > Mass{})
      json[kind + "_rounded"] = certificate_text(one.weight.nominal, one.stated(value));
    if (one.weight.own_unit.empty()) return;
    const Mass unit = own_unit_of(one.weight);
    json[kind + "_correction_in_unit"] = value.value.in(unit);
    json[kind + "_expanded_u_in_unit"] = value.expanded_u().in(unit);
    if (value.u > Mass{})
      json[kind + "_in_unit_rounded"] = in_own_unit(one.weight, one.stated(value));
  };
  if (one.mass) add_value("mass", "budget", *one.mass);
  if (one.conventional) {
    add_value("conventional", one.mass ? "conventional_budget" : "budget", *one.conventional);
  }
  if (one.volume) {
    json["volume_cm3"] = one.volume->value.in(units::cm3);
    json["volume_u_cm3"] = one.volume->u.in(units::cm3);
  }
  if (one.cmc) json["cmc_mg"] = in_mg(*one.cmc);
  if (one.weight.density_assumed) json["density_assumed"] = true;
  if (one.agreement.en) json["en"] = one.agreement.en->value;
  if (one.agreement.t) json["t"] = one.agreement.t->value;
  if (one.conformity) json["oiml"] = conformity_json(one);
  if (const auto& trials = one.trials) {
    json["monte_carlo"] = {{"mean_mg", in_mg(trials->mean)},
                           {"sd_mg", in_mg(trials->sd)},
                           {"low_mg", in_mg(trials->low)},
                           {"high_mg", in_mg(trials->high)},
                           {"confirms", trials->confirms}};
  }
  if (one.planted)
    json[one.mass ? "planted_correction_mg" : "planted_conventional_correction_mg"] =
        in_mg(*one.planted);
  return json;
}

Json finding_json(const Finding& one, const Scheme& scheme) {
  Json json{{"code", one.kind.code}, {"severity", name_of(one.kind.severity)}, {"text", one.text}};
  const Subject& subject = one.subject;
  if (subject.run) json["run"] = *subject.run;
  if (subject.part) json["part"] = *subject.part + 1;
  if (subject.comparisons.size() == 1)
    json["comparison"] = scheme.number_of(subject.comparisons.front());
  for (const std::size_t row : subject.comparisons)
    json["comparisons"].push_back(scheme.number_of(row));
  if (subject.weights.size() == 1) json["weight"] = subject.weights.front();
  if (!subject.weights.empty()) json["weights"] = subject.weights;
  if (!subject.instrument.empty()) json["instrument"] = subject.instrument;
  return json;
}

Json amendment_json(const Amendment& one) {
  Json json{{"action", name_of(one.action)},
            {"user", one.user},
            {"time_utc", format_utc(one.time)},
            {"reason", one.reason}};
  if (one.row) json["comparison"] = *one.row + 1;
  if (one.cycle) json["cycle"] = *one.cycle;
  if (one.run) json["run"] = *one.run;
  if (one.input) json["changes"] = one.changes;
  return json;
}

/// In a result that joins runs, each item says which run it is of.
void add_runs(const Result& result, Json& json) {
  if (const auto period = result.period())
    json.update(
        {{"started_utc", format_utc(period->low)}, {"ended_utc", format_utc(period->high)}});
  json["instruments"] = json["voided_cycles"] = Json::array();
  for (const MeasuredBy& measured : result.runs()) {
    const RunRecord& run = measured.run;
    const Json of_run = result.drawn_on.empty() ? Json::object() : Json{{"run", run.id}};
    for (const auto& [name, identity] : run.progress.identities()) {
      Json& one = json["instruments"].emplace_back(of_run);
      one["name"] = name;
      if (!identity.model.empty()) one["model"] = identity.model;
      if (!identity.serial_number.empty()) one["serial_number"] = identity.serial_number;
    }
    for (const Entry& entry : run.progress.voided()) {
      Json& one = json["voided_cycles"].emplace_back(of_run);
      one.update(entry.comparison
                     ? Json{{"comparison", *entry.comparison}, {"cycle", entry.cycle.value_or(0)}}
                     : Json{{"test", entry.cycle.value_or(0)}});
      one.update({{"time_utc", format_utc(entry.time.utc)},
                  {"cause", entry.label},
                  {"reason", entry.text}});
    }
  }
  for (const auto& [id, drawn] : result.drawn_on) {
    if (!drawn.leg) continue;
    Json& one = json["runs"].emplace_back(Json{{"run", id},
                                               {"comparator", comparator_in(result, drawn)},
                                               {"journal_hash", drawn.record.hash}});
    if (drawn.record.started && drawn.record.ended)
      one.update({{"started_utc", format_utc(*drawn.record.started)},
                  {"ended_utc", format_utc(*drawn.record.ended)}});
  }
  if (result.run) json["journal_hash"] = result.run->hash;
}

}  // namespace

Json matrix_json(const linear::Matrix& matrix) {
  Json rows = Json::array();
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    rows.push_back(
        std::vector(matrix.data() + i * matrix.rows(), matrix.data() + (i + 1) * matrix.rows()));
  }
  return rows;
}

void add_uncertainty_json(const std::string& prefix, const std::string& budget_key,
                          const Assessed& value, Json& json) {
  json[prefix + "_u_mg"] = in_mg(value.u);
  if (value.dof) json[prefix + "_dof"] = *value.dof;
  json[prefix + "_coverage_factor"] = value.k;
  json[prefix + "_expanded_u_mg"] = in_mg(value.expanded_u());
  Json& budget = json[budget_key] = Json::array();
  for (const BudgetLine& line : value.budget) {
    budget.push_back({{"source", line.name}, {"u_mg", in_mg(line.u)}});
  }
}

void add_targets_json(const Result& result, Json& weights) {
  for (const Attainment& one : attainments_of(result)) {
    for (Json& weight : weights) {
      if (weight["id"] != result.scheme.lab.weights[one.weight].id) continue;
      weight["target"] = {{"met", one.met()},
                          {"expanded", one.goal.expanded},
                          {"goal_mg", in_mg(one.goal.uncertainty)},
                          {"uncertainty_mg", in_mg(one.achieved)},
                          {"floor_mg", in_mg(one.floor)},
                          {"largest_source", one.largest_source}};
    }
  }
}

Json result_tree(const Result& result) {
  Json json = Json::object();
  if (result.run) json["run"] = result.run->id;
  if (!result.scheme.name.empty()) json["name"] = result.scheme.name;
  json["simulated"] = result.simulated;
  if (result.partial) json["partial"] = true;
  json["verdict"] = result.passed() ? "pass" : "fail";
  for (const char* key : {"reasons", "notes", "findings"}) json[key] = Json::array();
  for (const Finding& one : result.findings.all()) {
    json[one.kind.severity == Severity::failure ? "reasons" : "notes"].push_back(one.text);
    json["findings"].push_back(finding_json(one, result.scheme));
  }
  for (const Amendment& one : result.amendments) json["amendments"].push_back(amendment_json(one));
  json["method"] = result.scheme.traits().key;
  json["weights"] = Json::array();
  for (const WeightResult& one : result.weights) {
    Json& weight = json["weights"].emplace_back(weight_json(one));
    const std::string owner = ownership_of(result.scheme, one.weight.id).text();
    if (result.scheme.lab.weight_details.at(one.weight.id).is_customers && !owner.empty())
      weight["owner"] = owner;
  }
  add_earlier_json(result, json);
  if (result.scheme.target) add_targets_json(result, json["weights"]);
  for (const WeightResult& one : result.combinations)
    json["combinations"].push_back(weight_json(one));
  std::visit([&](const auto& method) { add_method_json(result, method, json); }, result.method);

  if (!result.weights.empty()) json["covariance_mg2"] = matrix_json(result.covariance_mg2);
  if (!result.runs().empty()) add_runs(result, json);
  if (!result.scheme.certificate.measured.empty())
    json["measured_on"] = format_date(result.scheme.certificate.measured.back());
  json["version"] = version;
  return json;
}

std::string result_json(const Result& result) {
  return to_document(result_tree(result));
}

}  // namespace borda
