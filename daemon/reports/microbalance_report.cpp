// The tables and the JSON that only a microbalance calibration has.

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/statistics.h"
#include "daemon/reports/result_report.h"
#include "daemon/reports/sections.h"
#include "daemon/text/numbers.h"

namespace borda {

std::vector<Section> method_sections(const Result& result, const MicrobalanceResult& found) {
  const MicrobalanceSolution& solution = found.solution;
  cell::Decimals needed;
  for (const ErrorOfIndication& one : solution.errors) needed.include(one.error.u);
  const int decimals = needed.get();

  Section errors{.name = "Errors of indication",
                 .title = "Errors of indication, with expanded uncertainties (95.45 %)",
                 .columns = {{"Load", "g"}, {"Error", "mg"}, {"u", "mg"}, {"k", ""}, {"U", "mg"}},
                 .footnote = fmt::format("Least squares, {} of freedom, sd {} mg",
                                         count_of(static_cast<std::size_t>(solution.dof), "degree"),
                                         format_mg(solution.fit_sd.value_or(Mass{}), decimals)),
                 .first = true};
  Section budgets =
      budget_table("Error budgets", "Uncertainty budgets of the errors of indication", "Load");
  for (const auto& [load, error] : solution.errors) {
    const Rounded rounded = round_for_certificate(error).value_or(Rounded{{}, {}, decimals});
    errors.rows.push_back({{fmt::format("{:.12g}", load.in(units::g)), load.in(units::g)},
                           cell::signed_mg(error.value, decimals),
                           cell::mg(error.u, decimals),
                           cell::fixed(error.k, 2),
                           cell::mg(rounded.expanded_u, std::max(rounded.decimals, 0))});
    add_budget_rows(budgets, format_nominal(load), error);
  }

  Section cycles{.name = "Cycles",
                 .title = "Cycles, averaged over the series",
                 .columns = {{"No.", ""},
                             {"Load", "", cell::left},
                             {"Indicated", "mg"},
                             {"sd", "mg"},
                             {"Air", "kg/m³"},
                             {"Buoyancy", "mg"},
                             {"Residual", "mg"}},
                 .brief = false};
  for (std::size_t row = 0; row < found.cycles.size(); ++row) {
    const LoadedCycle& cycle = found.cycles[row];
    const Sample sample = describe_sample(cycle.indications);
    cycles.rows.push_back({cell::count(row + 1),
                           cell::text(name_of(result.scheme.load_table[row], result.scheme.lab)),
                           cell::mg(sample.mean, decimals),
                           sample.dof > 0 ? cell::mg(sample.sd, decimals) : Cell{},
                           cycle.air ? cell::fixed(cycle.air->density.in(units::kg_m3), 5) : Cell{},
                           cell::signed_mg(solution.buoyancy[row], decimals),
                           cell::signed_mg(solution.residuals[row], decimals)});
  }
  return {errors, cycles, budgets};
}

void add_method_json(const Result& result, const MicrobalanceResult& found, Json& json) {
  const MicrobalanceSolution& solution = found.solution;
  for (const auto& [load, error] : solution.errors) {
    Json& one = json["errors_of_indication"].emplace_back(
        Json{{"load_g", load.in(units::g)}, {"error_mg", in_mg(error.value)}});
    add_uncertainty_json("error", "budget", error, one);
  }
  for (std::size_t row = 0; row < found.cycles.size(); ++row) {
    const LoadedCycle& cycle = found.cycles[row];
    Json one{{"load", ids_of(result.scheme.load_table[row], result.scheme.lab.weights)}};
    for (const Mass indication : cycle.indications)
      one["indications_mg"].push_back(in_mg(indication));
    if (cycle.air) one["air_density_kg_m3"] = cycle.air->density.in(units::kg_m3);
    one["buoyancy_mg"] = in_mg(solution.buoyancy[row]);
    one["residual_mg"] = in_mg(solution.residuals[row]);
    json["cycles"].push_back(std::move(one));
  }
  json["fit"] = {{"dof", solution.dof}, {"sd_mg", in_mg(solution.fit_sd.value_or(Mass{}))}};
  json["errors_and_weights_covariance_mg2"] = matrix_json(solution.covariance_mg2);
}

}  // namespace borda
