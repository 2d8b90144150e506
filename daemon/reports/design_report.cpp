// The tables and the JSON that only a design has.

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "daemon/evaluation/verdict.h"
#include "daemon/reports/result_report.h"
#include "daemon/reports/sections.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

int residual_decimals(const DesignResult& design) {
  cell::Decimals needed;
  for (const Statistic<Mass>& residual : design.judgement.residuals)
    needed.include(residual.limit / 2);
  return needed.get();
}

std::string describe_fit(const Scheme& scheme, const DesignResult& design) {
  std::string fit =
      fmt::format("{} fit{}, {} of freedom",
                  design.problem.estimator == Estimator::lagrange ? "Lagrange" : "Gauss-Markov",
                  design.problem.chained ? " part by part" : "",
                  count_of(static_cast<std::size_t>(design.solution.closure.dof), "degree"));
  if (const auto& sd = design.solution.fit_sd) {
    fit += fmt::format(", sd {} mg, Birge ratio {:.2f}", format_mg(*sd, residual_decimals(design)),
                       design.judgement.birge_ratio.value());
  }
  if (const auto& f = design.judgement.fits.front().f; f && !scheme.has_parts()) {
    fit += fmt::format(", F = {:.2f} (limit {:.2f})", f->value, f->limit);
  }
  if (!scheme.solving.tests_each_residual &&
      !std::ranges::all_of(design.judgement.residuals, &Statistic<Mass>::passed))
    fit +=
        ". The limits are RealMass's, at two standard uncertainties; they do not decide the "
        "verdict.";
  return fit;
}

Section comparisons_section(const Scheme& scheme, const DesignResult& design) {
  Section section{.name = "Comparisons",
                  .title = "Comparisons",
                  .columns = {{"No.", ""},
                              {"Part", ""},
                              {"a − b", "", cell::left},
                              {"Cycles", ""},
                              {"Indicated", "mg"},
                              {"sd", "mg"},
                              {"Air", "kg/m³"},
                              {"Corrected", "mg"},
                              {"Residual", "mg"},
                              {"Limit", "mg"}},
                  .footnote = describe_fit(scheme, design)};
  const int decimals = residual_decimals(design);
  for (std::size_t row = 0; row < design.details.size(); ++row) {
    const Observation& one = design.problem.observations[row];
    const ComparisonDetail& detail = design.details[row];
    const Statistic<Mass>& residual = design.judgement.residuals[row];
    const Mass corrected = design.solution.observations[row].corrections.corrected;
    section.rows.push_back(
        {cell::count(row + 1),
         scheme.parts.size() > 1 ? cell::count(one.part + 1) : Cell{},
         cell::text(name_of(scheme.comparisons[row], scheme.lab)),
         detail.cycles > 0 ? cell::count(static_cast<std::size_t>(detail.cycles)) : Cell{},
         cell::signed_mg(one.difference.value, decimals),
         detail.scatter ? cell::mg(detail.scatter->sd, decimals) : Cell{},
         one.air ? cell::fixed(one.air->density.in(units::kg_m3), 5) : Cell{},
         design.problem.corrects(one) || one.sensitivity ? cell::signed_mg(corrected, decimals)
                                                         : Cell{},
         {format_signed_mg(residual.value, decimals), residual.value.in(units::mg),
          !residual.passed()},
         cell::mg(residual.limit, decimals)});
  }
  return section;
}

Section parts_section(const Result& result, const DesignResult& design) {
  Section section{"Parts",
                  "Each part by itself",
                  {{"Part", ""},
                   {"Name", "", cell::left},
                   {"Run", ""},
                   {"Spare rows", ""},
                   {"sd", "mg"},
                   {"F", ""},
                   {"Limit", ""},
                   {"Verdict", "", cell::left}}};
  if (!result.scheme.has_parts()) return section;
  for (std::size_t index = 0; index < result.scheme.parts.size(); ++index) {
    const Part& part = result.scheme.parts[index];
    const FitTests& tests = design.judgement.fits[index];
    const bool passed = part_passed(result, index);
    section.rows.push_back({cell::count(index + 1),
                            cell::text(part.name),
                            part.run ? cell::count(static_cast<std::size_t>(*part.run)) : Cell{},
                            cell::count(static_cast<std::size_t>(tests.dof)),
                            cell::mg(tests.sd, residual_decimals(design)),
                            cell::statistic(tests.f),
                            tests.f ? cell::fixed(tests.f->limit, 2) : Cell{},
                            {passed ? "pass" : "fail", {}, !passed}});
  }
  return section;
}

Section positions_section(const DesignResult& design) {
  Section section{
      "Positions",
      "What each position adds to the indication, found by the interchange and taken out",
      {{"Comparisons from", ""}, {"Position", ""}, {"Against", ""}, {"Error", "mg"}, {"u", "mg"}}};
  const int decimals = residual_decimals(design);
  for (std::size_t i = 0; i < design.solution.position_errors.size(); ++i) {
    const auto& [group, positions] = design.solution.design.position_columns[i];
    const std::optional<Assessed>& error = design.solution.position_errors[i];
    if (!error) continue;
    section.rows.push_back({cell::count(group + 1), cell::fixed(positions.a, 0),
                            cell::fixed(positions.b, 0), cell::signed_mg(error->value, decimals),
                            cell::mg(error->u, decimals)});
  }
  return section;
}

Section corrections_section(const DesignResult& design) {
  Section section{.name = "Measurements",
                  .title = "From indicated to corrected differences",
                  .columns = {{"No.", ""},
                              {"Indicated", "mg"},
                              {"Position", "mg"},
                              {"Factor", ""},
                              {"ΔV", "cm³"},
                              {"Air", "kg/m³"},
                              {"Buoyancy", "mg"},
                              {"Height a", "cm"},
                              {"Height b", "cm"},
                              {"Gravity", "mg"},
                              {"Corrected", "mg"}},
                  .brief = false};
  const int decimals = residual_decimals(design);
  for (std::size_t row = 0; row < design.details.size(); ++row) {
    const Observation& one = design.problem.observations[row];
    const Corrections& applied = design.solution.observations[row].corrections;
    if (!design.problem.corrects(one)) continue;
    const auto height = [&](const Load& load) {
      return cell::fixed(centre_of_gravity(load, design.problem.weights).in(units::cm), 3);
    };
    section.rows.push_back(
        {cell::count(row + 1), cell::signed_mg(one.difference.value, decimals),
         cell::signed_mg(applied.position, decimals), cell::fixed(applied.factor, 6),
         cell::fixed(applied.volume_difference.in(units::cm3), 4),
         one.air ? cell::fixed(one.air->density.in(units::kg_m3), 5) : Cell{},
         cell::signed_mg(applied.buoyancy, decimals), height(one.a), height(one.b),
         cell::signed_mg(applied.gravity, decimals), cell::signed_mg(applied.corrected, decimals)});
  }
  return section;
}

Section input_section(const DesignResult& design) {
  Section section{.name = "Input uncertainties",
                  .title = "Standard uncertainties of each corrected difference",
                  .columns = {{"No.", ""}},
                  .brief = false};
  const std::size_t count = design.details.size();
  std::map<Source, std::vector<double>> variances;
  for (const ErrorInput& input : design.solution.inputs) {
    for (const auto& [row, effect] : input.effect_mg) {
      if (row < count)
        variances.try_emplace(input.cause.source, count).first->second[row] += effect * effect;
    }
  }
  const int decimals = residual_decimals(design);
  for (std::size_t row = 0; row < count; ++row) section.rows.push_back({cell::count(row + 1)});
  for (const auto& [source, of_rows] : variances) {
    section.columns.push_back({std::string(name_of(source)), "mg"});
    for (std::size_t row = 0; row < count; ++row) {
      section.rows[row].push_back(cell::fixed(std::sqrt(of_rows[row]), decimals));
    }
  }
  return section;
}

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
  Json json{{"a", ids_of(observation.a, design.problem.weights)},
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

std::vector<Section> method_sections(const Result& result, const DesignResult& design) {
  return {parts_section(result, design), comparisons_section(result.scheme, design),
          positions_section(design), corrections_section(design), input_section(design)};
}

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
    fit["suspect_comparisons"].push_back(row + 1);
  json["fit"] = std::move(fit);
}

}  // namespace borda
