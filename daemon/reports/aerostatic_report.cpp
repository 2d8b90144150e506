// The tables and the JSON that only an aerostatic weighing has.

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "daemon/reports/result_report.h"
#include "daemon/reports/sections.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

Uncertain<Density> density_found(const Result& result) {
  const WeightResult& one = result.weights.front();
  const Density density = (one.weight.nominal + one.mass->value) / one.volume->value;
  return {density, density * one.volume->u.in(one.volume->value)};
}

}  // namespace

std::vector<Section> method_sections(const Result& result, const AerostaticResult& found) {
  const AerostaticSolution& solution = found.solution;
  const WeightResult& one = result.weights.front();
  const int places = decimals_for(solution.volume.u * units::kg_m3);
  const Uncertain<Density> density = density_found(result);
  const int density_places = decimals_for(density.u * units::cm3);
  const auto planted =
      result.run ? result.run->planted_value("volume", one.weight.id) : std::nullopt;
  const Section volume{
      "Volume",
      "Volume and density at 20 °C, with standard uncertainties (k = 1)",
      {{"Weight", "", cell::left},
       {"Volume", "cm³"},
       {"u", "cm³"},
       {"Density", "kg/m³"},
       {"u", "kg/m³"},
       {"r(m, V)", ""},
       {"En", ""},
       {"Planted volume", "cm³"}},
      {{cell::text(one.weight.id), cell::fixed(solution.volume.value.in(units::cm3), places),
        cell::fixed(solution.volume.u.in(units::cm3), places),
        cell::fixed(density.value.in(units::kg_m3), density_places),
        cell::fixed(density.u.in(units::kg_m3), density_places),
        cell::fixed(solution.mass_volume_correlation, 4), cell::statistic(found.volume_en),
        cell::fixed(planted, places)}}};

  cell::Decimals needed;
  for (const AerostaticPoint& point : solution.points) needed.include(point.apparent.u);
  const int decimals = needed.get();
  Section groups{.name = "Groups",
                 .title = "Groups",
                 .columns = {{"No.", ""},
                             {"Temperature", "°C"},
                             {"Air", "kg/m³"},
                             {"Residual", "kg/m³"},
                             {"Indicated", "mg"},
                             {"Apparent", "mg"},
                             {"u", "mg"},
                             {"Residual", "mg"}},
                 .footnote = "Generalised distance regression, " +
                             count_of(static_cast<std::size_t>(solution.dof), "degree") +
                             " of freedom"};
  if (found.chi_squared)
    groups.footnote += fmt::format(", χ² = {:.1f} (limit {:.1f})", found.chi_squared->value,
                                   found.chi_squared->limit);
  for (std::size_t row = 0; row < solution.points.size(); ++row) {
    const AerostaticPoint& point = solution.points[row];
    const Observation& observation = found.problem.observations[row];
    groups.rows.push_back(
        {cell::count(row + 1), cell::fixed(observation.air->temperature.in(units::celsius), 2),
         cell::fixed(point.air_density.value.in(units::kg_m3), 5),
         cell::fixed(point.x_residual.in(units::kg_m3), 6),
         cell::signed_mg(observation.difference.value, decimals),
         cell::signed_mg(point.apparent.value, decimals), cell::mg(point.apparent.u, decimals),
         cell::signed_mg(point.y_residual, decimals)});
  }
  return {volume, groups};
}

void add_method_json(const Result& result, const AerostaticResult& found, Json& json) {
  const AerostaticSolution& solution = found.solution;
  Json& weight = json["weights"][0];
  weight["density_kg_m3"] = density_found(result).value.in(units::kg_m3);
  weight["density_u_kg_m3"] = density_found(result).u.in(units::kg_m3);
  weight["mass_volume_correlation"] = solution.mass_volume_correlation;
  if (found.volume_en) weight["volume_en"] = found.volume_en->value;
  if (const auto planted = result.run
                               ? result.run->planted_value("volume", result.weights[0].weight.id)
                               : std::nullopt) {
    weight["planted_volume_cm3"] = *planted;
  }
  for (std::size_t row = 0; row < solution.points.size(); ++row) {
    const AerostaticPoint& point = solution.points[row];
    const Observation& observation = found.problem.observations[row];
    Json one{{"a", ids_of(observation.a, found.problem.weights)},
             {"b", ids_of(observation.b, found.problem.weights)},
             {"difference_mg", in_mg(observation.difference.value)},
             {"difference_u_mg", in_mg(observation.difference.u)},
             {"temperature_c", observation.air->temperature.in(units::celsius)},
             {"air_density_kg_m3", point.air_density.value.in(units::kg_m3)},
             {"air_density_residual_kg_m3", point.x_residual.in(units::kg_m3)},
             {"apparent_mg", in_mg(point.apparent.value)},
             {"residual_mg", in_mg(point.y_residual)}};
    if (point.air_density.u > Density{})
      one["relative_x_residual"] = point.x_residual.in(point.air_density.u);
    if (point.apparent.u > Mass{}) {
      one["relative_y_residual"] = point.y_residual.in(point.apparent.u);
      one["relative_y_residual_with_convection"] =
          in_mg(point.y_residual) / std::hypot(in_mg(point.apparent.u), in_mg(found.convection_u));
    }
    json["comparisons"].push_back(std::move(one));
  }
  json["fit"] = {{"dof", solution.dof},
                 {"chi_squared", solution.chi_squared},
                 {"volume_difference_cm3", solution.volume_difference.in(units::cm3)}};
  if (found.chi_squared) json["fit"]["chi_squared_limit"] = found.chi_squared->limit;
}

}  // namespace borda
