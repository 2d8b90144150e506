#include "daemon/reports/history_report.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>

#include "daemon/reports/html/page.h"
#include "daemon/reports/html/plot.h"
#include "daemon/reports/result_report.h"
#include "daemon/text/numbers.h"
#include "daemon/version.h"

namespace borda {
namespace {

int decimals_in(const WeightHistory& weight) {
  cell::Decimals needed;
  needed.include(weight.values.back().correction.u);
  needed.include(
      std::max(weight.chart.sd.value_or(Mass{}), weight.values.back().correction.u / 100));
  return needed.get();
}

std::string kind_of(const WeightHistory& weight) {
  return weight.conventional ? "conventional mass" : "mass";
}

std::string name_in_history(const WeightHistory& weight) {
  return weight.owner.empty() ? weight.id : fmt::format("{} ({})", weight.id, weight.owner);
}

std::string two_figures(Mass u) {
  return format_mg(u, decimals_for(u)) + " mg";
}

std::vector<std::string> lab_lines(const WeightHistory& weight) {
  const Uncertain<Mass> latest = weight.values.back().correction;
  const int decimals = decimals_in(weight);
  std::vector<std::string> lines{
      fmt::format("{}: {{value: {} {} {} mg, u: {} mg}}",
                  weight.conventional ? "conventional_mass" : "mass",
                  format_nominal(weight.nominal), latest.value < Mass{} ? '-' : '+',
                  format_mg(abs(latest.value), decimals), format_mg(latest.u, decimals)),
      "calibrated_on: " + format_date(weight.values.back().time)};
  if (weight.chart.sd)
    lines.push_back(fmt::format("instability: {}  # The sd of {} values.",
                                two_figures(*weight.chart.sd), weight.values.size()));
  return lines;
}

std::vector<std::string> lab_lines(const ComparatorHistory& comparator) {
  std::vector<std::string> keys;
  if (comparator.within.sd() > Mass{})
    keys.push_back(fmt::format("within_sd: {}, within_dof: {:g}",
                               two_figures(*comparator.within.sd()), comparator.within.dof));
  if (!keys.empty() && comparator.cycles.size() == 1 && !comparator.cycles.contains(0))
    keys.push_back(fmt::format("within_cycles: {}", *comparator.cycles.begin()));
  if (const auto sd = comparator.between.sd()) keys.push_back("between_sd: " + two_figures(*sd));
  if (keys.empty()) return {};
  return {fmt::format("process: {{{}}}", fmt::join(keys, ", "))};
}

Section lines_section(const std::string& subject, const std::vector<std::string>& lines) {
  Section section{.title = "For the entry of " + subject + " in the lab file",
                  .columns = {{"YAML", ""}},
                  .verbatim = true};
  for (const std::string& line : lines) section.rows.push_back({cell::text(line)});
  return section;
}

Section overview_of(const History& history) {
  Section section{"",
                  "Weights, minus nominal",
                  {{"Weight", "", cell::left},
                   {"Nominal", ""},
                   {"", "", cell::left},
                   {"Values", ""},
                   {"Latest", "", cell::left},
                   {"Value", "mg"},
                   {"u", "mg"},
                   {"sd", "mg"},
                   {"Drift", "mg/year"},
                   {"u", "mg/year"},
                   {"", "", cell::left}}};
  for (const WeightHistory& weight : history.weights) {
    const ControlChart& chart = weight.chart;
    const int decimals = decimals_in(weight);
    const auto& drift = chart.drift_per_year;
    const char* state = chart.out_of_control.back() ? "out of control"
                        : chart.drifts              ? "drifts"
                                                    : "";
    section.rows.push_back({cell::text(name_in_history(weight)),
                            cell::text(format_nominal(weight.nominal)),
                            cell::text(weight.conventional ? "conventional" : ""),
                            cell::count(weight.values.size()),
                            cell::text(format_date(weight.values.back().time)),
                            cell::signed_mg(weight.values.back().correction.value, decimals),
                            cell::mg(weight.values.back().correction.u, decimals),
                            cell::mg(chart.sd, decimals),
                            drift ? cell::signed_mg(drift->value, decimals) : Cell{},
                            drift ? cell::mg(drift->u, decimals) : Cell{},
                            {state, {}, *state != '\0'}});
  }
  return section;
}

Section processes_of(const History& history) {
  Section section{"",
                  "Comparators",
                  {{"Comparator", "", cell::left},
                   {"Up to", ""},
                   {"Runs", ""},
                   {"Within a run", "sd, mg"},
                   {"Degrees of freedom", ""},
                   {"Between runs", "sd, mg"}}};
  for (const ComparatorHistory& one : history.comparators) {
    const int decimals = decimals_for(one.within.sd().value_or(Mass{}));
    section.rows.push_back({cell::text(one.name), cell::text(format_nominal(one.load)),
                            cell::count(one.runs.size()), cell::mg(one.within.sd(), decimals),
                            cell::fixed(one.within.dof, 0), cell::mg(one.between.sd(), decimals)});
  }
  return section;
}

/// From three standard deviations below the mean to three above.
std::string chart_row(const ControlChart& chart, Mass value) {
  if (!(chart.sd > Mass{})) return "";
  std::string row = "|    :         +         :    |";
  row.at(static_cast<std::size_t>(
      std::clamp(std::round(15 + 5 * (value - chart.mean).in(*chart.sd)), 0.0, 30.0))) = 'o';
  return row;
}

Section values_of(const WeightHistory& weight, bool with_chart) {
  Section section{"",
                  fmt::format("{}: {} minus {}", name_in_history(weight), kind_of(weight),
                              format_nominal(weight.nominal)),
                  {{"Date", "", cell::left},
                   {"Run", ""},
                   {"Role", "", cell::left},
                   {"Value", "mg"},
                   {"u", "mg"},
                   {"Control chart", "-3 sd        mean        +3 sd", cell::left},
                   {"", "", cell::left}}};
  for (std::size_t i = 0; i < weight.values.size(); ++i) {
    const WeightHistory::Value& value = weight.values[i];
    const char* state = weight.chart.out_of_control[i] ? "out of control"
                        : value.failed                 ? "its run failed"
                                                       : "";
    section.rows.push_back(
        {cell::text(format_date(value.time)),
         cell::text(std::to_string(value.run)),
         cell::text(value.role),
         cell::signed_mg(value.correction.value, decimals_in(weight)),
         cell::mg(value.correction.u, decimals_in(weight)),
         cell::text(with_chart ? chart_row(weight.chart, value.correction.value) : ""),
         {state, {}, *state != '\0'}});
  }
  return section;
}

html::Plot chart_of(const WeightHistory& weight) {
  using Style = html::Plot::Style;
  const auto year = [](UtcTime time) {
    return 1970 + in_seconds(time.time_since_epoch()) / (365.2425 * 86400);
  };
  html::Plot plot{"Control chart of " + name_in_history(weight), "Year", "Minus nominal / mg",
                  {{{}, Style::dots, 0, kind_of(weight)}},       false,  220};
  for (std::size_t i = 0; i < weight.values.size(); ++i) {
    plot.traces[0].points.push_back({year(weight.values[i].time),
                                     weight.values[i].correction.value.in(units::mg), 0,
                                     weight.chart.out_of_control[i]});
  }
  const double first = plot.traces[0].points.front().x;
  const double last = plot.traces[0].points.back().x;
  const double mean = weight.chart.mean.in(units::mg);
  if (!weight.chart.sd) return plot;
  plot.traces.push_back({{{first, mean}, {last, mean}}, Style::line, 4, "mean"});
  for (const double sign : {1.0, -1.0}) {
    const double limit = mean + 3 * sign * weight.chart.sd->in(units::mg);
    plot.traces.push_back(
        {{{first, limit}, {last, limit}}, Style::limit, 0, sign > 0 ? "± 3 sd" : ""});
  }
  if (const auto& drift = weight.chart.drift_per_year) {
    double middle = 0;
    for (const html::Plot::Point& point : plot.traces[0].points)
      middle += point.x / static_cast<double>(weight.values.size());
    const double slope = drift->value.in(units::mg);
    plot.traces.push_back(
        {{{first, mean + slope * (first - middle)}, {last, mean + slope * (last - middle)}},
         Style::line,
         1,
         "drift"});
  }
  return plot;
}

Json weight_history_json(const WeightHistory& weight) {
  Json json{{"id", weight.id},
            {"nominal_g", weight.nominal.in(units::g)},
            {"of", kind_of(weight)},
            {"mean_mg", in_mg(weight.chart.mean)}};
  if (!weight.owner.empty()) json["owner"] = weight.owner;
  if (weight.chart.sd) json["sd_mg"] = in_mg(*weight.chart.sd);
  if (const auto& drift = weight.chart.drift_per_year) {
    json.update({{"drift_mg_per_year", in_mg(drift->value)},
                 {"drift_u_mg_per_year", in_mg(drift->u)},
                 {"drifts", weight.chart.drifts}});
  }
  for (std::size_t i = 0; i < weight.values.size(); ++i) {
    const WeightHistory::Value& value = weight.values[i];
    json["values"].push_back({{"run", value.run},
                              {"time_utc", format_utc(value.time)},
                              {"role", value.role},
                              {"correction_mg", in_mg(value.correction.value)},
                              {"u_mg", in_mg(value.correction.u)},
                              {"verdict", value.failed ? "fail" : "pass"},
                              {"out_of_control", bool{weight.chart.out_of_control[i]}}});
  }
  json["lab_lines"] = lab_lines(weight);
  return json;
}

}  // namespace

std::string history_text(const History& history, bool in_full) {
  std::vector<Section> sections{overview_of(history)};
  for (const WeightHistory& weight : history.weights) {
    if (in_full)
      sections.insert(sections.end(),
                      {values_of(weight, true), lines_section(weight.id, lab_lines(weight))});
  }
  sections.push_back(processes_of(history));
  for (const ComparatorHistory& one : history.comparators)
    sections.push_back(lines_section(
        fmt::format("{}, up to {},", one.name, format_nominal(one.load)), lab_lines(one)));
  std::string text;
  for (const Section& section : sections) text += section.rows.empty() ? "" : section_text(section);
  if (text.empty()) return "The history is empty. 'borda history --accept RUN' adds a result.\n";
  return text.substr(1) +
         (in_full ? "" : "\n'borda history NAME' shows a weight's values and chart.\n");
}

std::string history_json(const History& history) {
  Json json{{"weights", Json::array()}, {"comparators", Json::array()}};
  for (const WeightHistory& weight : history.weights)
    json["weights"].push_back(weight_history_json(weight));
  for (const ComparatorHistory& one : history.comparators) {
    Json& own = json["comparators"].emplace_back(Json{{"name", one.name},
                                                      {"load_g", one.load.in(units::g)},
                                                      {"runs", one.runs},
                                                      {"lab_lines", lab_lines(one)}});
    if (const auto sd = one.within.sd())
      own.update({{"within_sd_mg", in_mg(*sd)}, {"within_dof", one.within.dof}});
    if (const auto sd = one.between.sd()) own["between_sd_mg"] = in_mg(*sd);
  }
  return to_document(json);
}

std::string history_html(const History& history) {
  std::string body = html::element("h1", "History") + html::table_of(overview_of(history)) +
                     html::table_of(processes_of(history));
  for (const ComparatorHistory& one : history.comparators)
    body += html::table_of(lines_section(one.name, lab_lines(one)));
  for (const WeightHistory& weight : history.weights) {
    body += html::element("h2", name_in_history(weight)) + html::figure_of(chart_of(weight)) +
            html::table_of(values_of(weight, false)) +
            html::table_of(lines_section(weight.id, lab_lines(weight)));
  }
  return html::page_of("History", fmt::format("Borda {}", version), body);
}

}  // namespace borda
