// The tables and the JSON that only an assessment has.

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "daemon/reports/result_report.h"
#include "daemon/reports/sections.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

using Figures = std::vector<AssessmentResult::Figure>;

Section figures_section(const Figures& figures, Section section, int decimals) {
  for (const auto& [where, value, detail] : figures) {
    section.rows.push_back({cell::text(where), cell::signed_mg(value, decimals)});
    if (detail) section.rows.back().push_back(cell::mg(detail, decimals));
  }
  return section;
}

void add_figures(const Figures& figures, const std::array<const char*, 4>& keys, Json& json) {
  for (const auto& [where, value, detail] : figures) {
    Json& one = json[keys[0]].emplace_back(Json{{keys[1], where}, {keys[2], in_mg(value)}});
    if (detail) one[keys[3]] = in_mg(*detail);
  }
}

}  // namespace

std::vector<Section> method_sections(const Result& result, const AssessmentResult& found) {
  const int decimals =
      decimals_for(result.scheme.comparator ? result.scheme.comparator->model.resolution : Mass{});
  Section repeats{"Repeatability",
                  "Repeatability",
                  {{"Of", "", cell::left},
                   {"Load", "", cell::left},
                   {"Values", ""},
                   {"Largest step", "mg"},
                   {"Range", "mg"},
                   {"sd", "mg"},
                   {"sd about drift", "mg"}}};
  for (const auto& [load, of_measurement, statistics] : found.repeatability) {
    repeats.rows.push_back({cell::text(of_measurement ? "measurement" : "reading"),
                            cell::text(load), cell::count(statistics.count),
                            cell::mg(statistics.largest_step, decimals),
                            cell::mg(statistics.range, decimals), cell::mg(statistics.sd, decimals),
                            cell::mg(statistics.sd_about_drift, decimals)});
  }
  Section sensitivity{
      "Sensitivity", "Sensitivity: mass per indication", {{"Value", ""}, {"u", ""}}};
  if (const auto& factor = found.sensitivity) {
    sensitivity.rows.push_back(
        {cell::fixed(factor->value.in(units::one), 7), cell::fixed(factor->u.in(units::one), 7)});
  }
  Section lines{.name = "Lab file",
                .title = "For the comparator's entry in the lab file",
                .columns = {{"YAML", "", cell::left}},
                .verbatim = true};
  for (const std::string& line : found.lab_lines) lines.rows.push_back({cell::text(line)});
  const std::string scale =
      fmt::format("Scale error {:+.3g} ppm", found.scale_error.value_or(Fraction{}).in(units::ppm));
  return {repeats,
          figures_section(
              found.eccentricity,
              {"Eccentricity", "Eccentricity", {{"Place", "", cell::left}, {"Minus centre", "mg"}}},
              decimals),
          figures_section(
              found.hysteresis,
              {"Hysteresis", "Hysteresis", {{"Load", "", cell::left}, {"Down minus up", "mg"}}},
              decimals),
          figures_section(found.linearity,
                          {"Linearity",
                           "Scale error and linearity",
                           {{"Load", "", cell::left}, {"Error", "mg"}, {"From the line", "mg"}},
                           {},
                           scale},
                          decimals),
          sensitivity,
          figures_section(found.positions,
                          {"Positions",
                           "Position errors of the exchanger",
                           {{"Positions", "", cell::left}, {"Correction", "mg"}, {"u", "mg"}}},
                          decimals),
          lines};
}

void add_method_json(const Result& /*result*/, const AssessmentResult& found, Json& json) {
  for (const auto& [load, of_measurement, statistics] : found.repeatability) {
    Json one{{"of", of_measurement ? "measurement" : "reading"},
             {"load", load},
             {"count", statistics.count},
             {"largest_step_mg", in_mg(statistics.largest_step)},
             {"range_mg", in_mg(statistics.range)},
             {"sd_mg", in_mg(statistics.sd)}};
    if (statistics.sd_about_drift) one["sd_about_drift_mg"] = in_mg(*statistics.sd_about_drift);
    json["repeatability"].push_back(std::move(one));
  }
  add_figures(found.eccentricity, {"eccentricity", "place", "deviation_mg", ""}, json);
  add_figures(found.hysteresis, {"hysteresis", "load", "difference_mg", ""}, json);
  add_figures(found.linearity, {"linearity", "load", "error_mg", "deviation_mg"}, json);
  add_figures(found.positions,
              {"position_corrections", "positions", "correction_mg", "correction_u_mg"}, json);
  if (found.scale_error) json["scale_error"] = found.scale_error->in(units::one);
  if (found.sensitivity) {
    json["sensitivity"] = found.sensitivity->value.in(units::one);
    json["sensitivity_u"] = found.sensitivity->u.in(units::one);
  }
  json["lab_lines"] = found.lab_lines;
}

}  // namespace borda
