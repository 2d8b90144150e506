#include <nlohmann/json.hpp>

#include "daemon/reports/json.h"
#include "daemon/reports/result_report.h"
#include "daemon/text/numbers.h"
#include "daemon/version.h"

namespace borda {
namespace {

double mg(Mass mass) {
  return mass.in(units::mg) + 0.0;  // Never -0.0.
}

Json weight_json(const Result& result, WeightIndex index) {
  const Weight& weight = result.problem.weights[index];
  const WeightSolution& solved = result.solution.weights[index];
  Json json{{"id", weight.id},
            {"role", name_of(result.problem.roles[index])},
            {"nominal_g", weight.nominal.in(units::g)},
            {"mass_correction_mg", mg(solved.mass_correction.value)},
            {"mass_u_mg", mg(solved.mass_correction.u)}};
  if (solved.conventional_correction) {
    json["conventional_correction_mg"] = mg(solved.conventional_correction->value);
    json["conventional_u_mg"] = mg(solved.conventional_correction->u);
  }
  if (solved.volume) {
    json["volume_cm3"] = solved.volume->value.in(units::cm3);
    json["volume_u_cm3"] = solved.volume->u.in(units::cm3);
  }
  const WeightJudgement& judged = result.judgement.weights[index];
  if (judged.en) json["en"] = judged.en->value;
  if (judged.t) json["t"] = judged.t->value;
  if (result.run && result.run->planted.contains(weight.id)) {
    json["planted_correction_mg"] = mg(result.run->planted.at(weight.id));
  }
  Json& budget = json["budget"] = Json::array();
  for (const BudgetLine& line : solved.budget) {
    budget.push_back({{"source", name_of(line.source)}, {"u_mg", mg(line.u)}});
  }
  return json;
}

Json ids_of(const Load& load, const Problem& problem) {
  Json ids = Json::array();
  for (const WeightIndex index : load.weights) ids.push_back(problem.weights[index].id);
  return ids;
}

Json comparison_json(const Result& result, std::size_t row) {
  const Observation& observation = result.problem.observations[row];
  const ComparisonDetail& detail = result.details[row];
  const Corrections& corrections = result.solution.observations[row].corrections;
  Json json{{"a", ids_of(observation.a, result.problem)},
            {"b", ids_of(observation.b, result.problem)},
            {"difference_mg", mg(observation.difference.value)},
            {"difference_u_mg", mg(observation.difference.u)}};
  if (observation.positions)
    json["positions"] = {observation.positions->a, observation.positions->b};
  if (detail.cycles > 0) {
    json["cycle"] = name_of(result.scheme.comparisons[row].cycle);
    json["cycles"] = detail.cycles;
  }
  if (detail.scatter) {
    json["sd_mg"] = mg(detail.scatter->sd);
    json["sd_dof"] = detail.scatter->dof;
  }
  if (const auto& air = observation.air) {
    json["air_density_kg_m3"] = air->density.in(units::kg_m3);
    json["air_density_u_kg_m3"] = density_u(*air).in(units::kg_m3);
    json["temperature_c"] = air->temperature.in(units::celsius);
    if (detail.climate) {
      json["pressure_pa"] = detail.climate->pressure.in(units::pa);
      json["humidity_percent"] = detail.climate->humidity.in(units::percent);
    }
    json["position_correction_mg"] = mg(corrections.position);
    json["sensitivity_factor"] = corrections.factor;
    json["sensitivity_correction_mg"] =
        mg((observation.difference.value + corrections.position) * (corrections.factor - 1));
    json["volume_difference_cm3"] = corrections.volume_difference.in(units::cm3);
    json["buoyancy_correction_mg"] = mg(corrections.buoyancy);
    json["height_difference_cm"] = corrections.height_difference.in(units::cm);
    json["gravity_correction_mg"] = mg(corrections.gravity);
  }
  json["corrected_mg"] = mg(corrections.corrected);
  json["residual_mg"] = mg(result.judgement.residuals[row].value);
  json["residual_limit_mg"] = mg(result.judgement.residuals[row].limit);
  return json;
}

void add_run(const RunRecord& run, Json& json) {
  if (run.started) json["started_utc"] = format_utc(*run.started);
  if (run.ended) json["ended_utc"] = format_utc(*run.ended);
  Json& instruments = json["instruments"] = Json::array();
  for (const auto& [name, identity] : run.progress.identities()) {
    Json& one = instruments.emplace_back(Json{{"name", name}});
    if (!identity.model.empty()) one["model"] = identity.model;
    if (!identity.serial_number.empty()) one["serial_number"] = identity.serial_number;
  }
  Json& voided = json["voided_cycles"] = Json::array();
  for (const Entry& entry : run.progress.voided()) {
    voided.push_back({{"comparison", entry.comparison.value_or(0)},
                      {"cycle", entry.cycle.value_or(0)},
                      {"time_utc", format_utc(entry.time.utc)},
                      {"cause", entry.label},
                      {"reason", entry.text}});
  }
  json["journal_hash"] = run.hash;
}

}  // namespace

std::string_view name_of(Role role) {
  if (role == Role::reference) return "reference";
  return role == Role::check ? "check" : "unknown";
}

std::string_view name_of(Estimator estimator) {
  return estimator == Estimator::lagrange ? "lagrange" : "gauss-markov";
}

std::string result_json(const Result& result) {
  Json json = Json::object();
  if (result.run) json["run"] = result.run->id;
  if (!result.scheme.name.empty()) json["name"] = result.scheme.name;
  json["simulated"] = result.simulated();
  json["verdict"] = result.passed() ? "pass" : "fail";
  json["reasons"] = result.failures;
  json["notes"] = result.notes;
  json["method"] = "design";
  json["estimator"] = name_of(result.problem.estimator);

  const std::size_t count = result.problem.weights.size();
  for (WeightIndex index = 0; index < count; ++index) {
    json["weights"].push_back(weight_json(result, index));
  }
  for (std::size_t row = 0; row < result.details.size(); ++row) {
    json["comparisons"].push_back(comparison_json(result, row));
  }
  Json fit{{"dof", result.solution.dof}};
  if (result.solution.fit_sd) fit["sd_mg"] = mg(*result.solution.fit_sd);
  if (result.judgement.f) {
    fit["f"] = result.judgement.f->value;
    fit["f_limit"] = result.judgement.f->limit;
  }
  json["fit"] = std::move(fit);
  for (std::size_t i = 0; i < count; ++i) {
    Json& row = json["covariance_mg2"].emplace_back(Json::array());
    for (std::size_t j = 0; j < count; ++j) row.push_back(result.solution.covariance_mg2(i, j));
  }
  if (result.run) add_run(*result.run, json);
  json["version"] = version;
  return to_document(json);
}

}  // namespace borda
