// The JSON that only a design has.

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "daemon/evaluation/verdict.h"
#include "daemon/reports/result_report.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

void add_air(const Observation& observation, const ComparisonDetail& detail, Json& json) {
  const Air& air = observation.air.value();
  json["air_density_kg_m3"] = air.density.in(units::kg_m3);
  json["air_density_u_kg_m3"] = density_u(air).in(units::kg_m3);
  json["temperature_c"] = air.temperature.in(units::celsius);
  if (detail.climate) {
    json["pressure_pa"] = detail.climate->pressure.in(units::pa);
    json["humidity_percent"] = detail.climate->humidity.in(units::percent);
  }
}

void add_corrections(const Corrections& corrections, Json& json) {
  json["position_correction_mg"] = in_mg(corrections.position);
  json["volume_difference_cm3"] = corrections.volume_difference.in(units::cm3);
  json["buoyancy_correction_mg"] = in_mg(corrections.buoyancy);
  json["height_difference_cm"] = corrections.height_difference.in(units::cm);
  json["gravity_correction_mg"] = in_mg(corrections.gravity);
}

Json comparison_json(const Scheme& scheme, const DesignResult& design, std::size_t row) {
  const Observation& observation = design.problem.observations[row];
  const ComparisonDetail& detail = design.details[row];
  const Corrections& corrections = design.solution.observations[row].corrections;
  Json json{{"number", scheme.number_of(row)},
            {"a", ids_of(observation.a, design.problem.weights)},
            {"b", ids_of(observation.b, design.problem.weights)},
            {"difference_mg", in_mg(observation.difference.value)},
            {"difference_u_mg", in_mg(observation.difference.u)}};
  for (const auto& [source, error] : observation.found) {
    std::string key = fmt::format("{}_u_mg", name_of(source));
    std::ranges::replace(key, ' ', '_');
    json[key] = in_mg(error.u);
  }
  if (observation.added_u > Mass{}) json["added_u_mg"] = in_mg(observation.added_u);
  if (scheme.parts.size() > 1) json["part"] = observation.part + 1;
  if (const auto run = scheme.comparisons[row].run) json["run"] = *run;
  if (const auto* comparator = scheme.comparator_of(scheme.comparisons[row])) {
    json["comparator"] = comparator->name;
  }
  if (observation.positions)
    json["positions"] = {observation.positions->a, observation.positions->b};
  if (detail.cycles > 0) {
    json["cycle"] = scheme.comparisons[row].cycle.name();
    json["cycles"] = detail.cycles;
  }
  if (detail.scatter) {
    json["sd_mg"] = in_mg(detail.scatter->sd);
    json["sd_dof"] = detail.scatter->dof;
  }
  if (observation.air) add_air(observation, detail, json);
  if (design.problem.corrects(observation)) add_corrections(corrections, json);
  if (design.problem.corrects(observation) || observation.sensitivity) {
    json["sensitivity_factor"] = corrections.factor;
    json["sensitivity_correction_mg"] =
        in_mg((observation.difference.value + corrections.position) * (corrections.factor - 1));
  }
  json["corrected_mg"] = in_mg(corrections.corrected);
  json["residual_mg"] = in_mg(design.judgement.residuals[row].value);
  json["residual_limit_mg"] = in_mg(design.judgement.residuals[row].limit);
  const auto& blunder = design.solution.closure.blunders[row];
  json["checked"] = blunder.has_value();
  if (blunder) json["standardised_residual"] = blunder->score;
  return json;
}

Json part_json(const Result& result, const FitTests& tests) {
  const Part& part = result.scheme.parts[tests.part.value()];
  Json json{{"name", part.name},
            {"verdict", part_passed(result, *tests.part) ? "pass" : "fail"},
            {"dof", tests.dof}};
  if (part.run)
    json.update({{"run", *part.run}, {"journal_hash", result.drawn_on.at(*part.run).record.hash}});
  if (tests.sd) json["sd_mg"] = in_mg(*tests.sd);
  if (tests.f) json.update({{"f", tests.f->value}, {"f_limit", tests.f->limit}});
  return json;
}

}  // namespace

void add_method_json(const Result& result, const DesignResult& design, Json& json) {
  json["estimator"] = design.problem.estimator == Estimator::lagrange ? "lagrange" : "gauss-markov";
  if (result.scheme.has_parts()) json["solution"] = design.problem.chained ? "chained" : "joint";
  for (std::size_t index = 0; index < result.scheme.parts.size(); ++index)
    json["parts"].push_back(part_json(result, design.judgement.fits[index]));
  for (std::size_t row = 0; row < design.details.size(); ++row) {
    json["comparisons"].push_back(comparison_json(result.scheme, design, row));
  }
  for (std::size_t i = 0; i < design.solution.position_errors.size(); ++i) {
    const auto& [group, positions] = design.solution.design.position_columns[i];
    if (const std::optional<Assessed>& error = design.solution.position_errors[i]) {
      json["position_errors"].push_back({{"comparison", group + 1},
                                         {"positions", {positions.a, positions.b}},
                                         {"error_mg", in_mg(error->value)},
                                         {"error_u_mg", in_mg(error->u)}});
    }
  }
  const Judgement& judgement = design.judgement;
  Json fit{{"dof", design.solution.closure.dof}};
  if (design.solution.fit_sd) {
    fit["sd_mg"] = in_mg(*design.solution.fit_sd);
    fit["chi_squared"] = design.solution.closure.chi_squared;
    fit["birge_ratio"] = judgement.birge_ratio.value();
  }
  if (judgement.f) {
    fit["f"] = judgement.f->value;
    fit["f_limit"] = judgement.f->limit;
  }
  for (const std::size_t row : suspect_comparisons(result))
    fit["suspect_comparisons"].push_back(result.scheme.number_of(row));
  json["fit"] = std::move(fit);
}

}  // namespace borda
