// The tables and the JSON that only an aerostatic weighing has.

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "daemon/reports/result_report.h"
#include "daemon/reports/sections.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

Uncertain<Density> density_found(const WeightResult& one) {
  const Density density = (one.weight.nominal + one.mass->value) / one.volume->value;
  return {density, density * one.volume->u.in(one.volume->value)};
}

std::optional<double> planted_volume_cm3(const Result& result, const WeightResult& one) {
  return result.run ? result.run->planted_value("volume", one.weight.id) : std::nullopt;
}

Section volume_section(const Result& result, const AerostaticResult& found) {
  Section section{"Volume",
                  "Volume and density at 20 °C, with standard uncertainties (k = 1)",
                  {{"Weight", "", cell::left},
                   {"Volume", "cm³"},
                   {"u", "cm³"},
                   {"Density", "kg/m³"},
                   {"u", "kg/m³"},
                   {"r(m, V)", ""},
                   {"En", ""},
                   {"Planted volume", "cm³"}}};
  for (std::size_t i = 0; i < result.weights.size(); ++i) {
    const WeightResult& one = result.weights[i];
    const int places = decimals_for(one.volume->u * units::kg_m3);
    const Uncertain<Density> density = density_found(one);
    const int density_places = decimals_for(density.u * units::cm3);
    section.rows.push_back({cell::text(one.weight.id),
                            cell::fixed(one.volume->value.in(units::cm3), places),
                            cell::fixed(one.volume->u.in(units::cm3), places),
                            cell::fixed(density.value.in(units::kg_m3), density_places),
                            cell::fixed(density.u.in(units::kg_m3), density_places),
                            cell::fixed(found.solution.weights[i].mass_volume_correlation, 4),
                            cell::statistic(found.volume_ens[i]),
                            cell::fixed(planted_volume_cm3(result, one), places)});
  }
  return section;
}

/// Of the convection of a point's test weights together.
Mass convection_u(const AerostaticResult& found, const AerostaticPoint& point) {
  Mass u;
  for (const auto& [line, share] : point.shares) {
    const Weight& weight = found.problem.weights[found.solution.weights[line].index];
    u = hypot(u, found.problem.convection.u(weight.nominal));
  }
  return u;
}

}  // namespace

std::vector<Section> method_sections(const Result& result, const AerostaticResult& found) {
  const AerostaticSolution& solution = found.solution;
  cell::Decimals needed;
  for (const AerostaticPoint& point : solution.points) needed.include(point.apparent.u);
  const int decimals = needed.get();
  Section groups{.name = "Groups",
                 .title = "Groups",
                 .columns = {{"No.", ""},
                             {"Comparison", "", cell::left},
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
        {cell::count(result.scheme.number_of(row)),
         result.weights.size() > 1
             ? cell::text(name_of(result.scheme.comparisons[row], result.scheme.lab))
             : Cell{},
         cell::fixed(observation.air->temperature.in(units::celsius), 2),
         cell::fixed(point.air_density.value.in(units::kg_m3), 5),
         cell::fixed(point.x_residual.in(units::kg_m3), 6),
         cell::signed_mg(observation.difference.value, decimals),
         cell::signed_mg(point.apparent.value, decimals), cell::mg(point.apparent.u, decimals),
         cell::signed_mg(point.y_residual, decimals)});
  }
  return {volume_section(result, found), groups};
}

void add_method_json(const Result& result, const AerostaticResult& found, Json& json) {
  const AerostaticSolution& solution = found.solution;
  for (std::size_t i = 0; i < result.weights.size(); ++i) {
    Json& weight = json["weights"][i];
    const Uncertain<Density> density = density_found(result.weights[i]);
    weight["density_kg_m3"] = density.value.in(units::kg_m3);
    weight["density_u_kg_m3"] = density.u.in(units::kg_m3);
    weight["mass_volume_correlation"] = solution.weights[i].mass_volume_correlation;
    if (found.volume_ens[i]) weight["volume_en"] = found.volume_ens[i]->value;
    if (const auto planted = planted_volume_cm3(result, result.weights[i]))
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
          in_mg(point.y_residual) /
          std::hypot(in_mg(point.apparent.u), in_mg(convection_u(found, point)));
    }
    json["comparisons"].push_back(std::move(one));
  }
  json["fit"] = {{"dof", solution.dof}, {"chi_squared", solution.chi_squared}};
  if (solution.weights.size() == 1)
    json["fit"]["volume_difference_cm3"] = solution.weights[0].volume_difference.in(units::cm3);
  if (found.chi_squared) json["fit"]["chi_squared_limit"] = found.chi_squared->limit;
}

}  // namespace borda
