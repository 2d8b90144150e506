#include "daemon/reports/html/result_plots.h"

#include <fmt/core.h>

#include <map>

#include "daemon/reports/sections.h"
#include "daemon/text/numbers.h"

namespace borda::html {
namespace {

using Style = Plot::Style;

double number_of(std::size_t index) {
  return static_cast<double>(index + 1);
}

double hours_into(const RunRecord& run, UtcTime time) {
  return in_seconds(time - run.started.value_or(time)) / 3600;
}

std::string time_label(const RunRecord& run) {
  return fmt::format("Time since {} UTC / h", format_minute(run.started.value_or(UtcTime{})));
}

/// Micrograms, unless the comparator is too coarse for them.
std::pair<Mass, std::string> small_unit(const Scheme& scheme) {
  const ComparatorSpec* comparator =
      scheme.comparator_of(scheme.comparisons.empty() ? Comparison{} : scheme.comparisons.front());
  const bool is_fine = comparator != nullptr && comparator->model.resolution < 0.05 * units::mg;
  return is_fine ? std::pair(units::ug, " / µg") : std::pair(units::mg, " / mg");
}

std::vector<Plot> plots_of(const Scheme& scheme, const DesignResult& design) {
  const auto [unit, symbol] = small_unit(scheme);
  Plot plot{"Residuals against their limits",
            "Comparison",
            "Residual" + symbol,
            {{{}, Style::dots, 0, "residual"}, {{}, Style::limit_marks, 0, "limit"}},
            true};
  for (std::size_t row = 0; row < design.judgement.residuals.size(); ++row) {
    const Statistic<Mass>& residual = design.judgement.residuals[row];
    const auto number = static_cast<double>(scheme.number_of(row));
    plot.traces[0].points.push_back({number, residual.value.in(unit), 0, !residual.passed()});
    for (const double sign : {1.0, -1.0})
      plot.traces[1].points.push_back({number, sign * residual.limit.in(unit)});
  }
  return {plot};
}

std::vector<Plot> plots_of(const Scheme& scheme, const MicrobalanceResult& found) {
  const auto [unit, symbol] = small_unit(scheme);
  Plot errors{"Errors of indication, with their expanded uncertainties",
              "Load / g",
              "Error" + symbol,
              {{}},
              false,
              240};
  for (const auto& [load, error] : found.solution.errors)
    errors.traces[0].points.push_back(
        {load.in(units::g), error.value.in(unit), error.expanded_u().in(unit)});
  Plot residuals{"Residuals", "Cycle", "Residual" + symbol, {{}}, true, 160};
  for (std::size_t row = 0; row < found.cycles.size(); ++row)
    residuals.traces[0].points.push_back({number_of(row), found.solution.residuals[row].in(unit)});
  return {errors, residuals};
}

std::vector<Plot> plots_of(const Scheme& scheme, const AerostaticResult& found) {
  const auto [unit, symbol] = small_unit(scheme);
  const AerostaticSolution& solution = found.solution;
  Plot residuals{"Residuals, with twice their standard uncertainties",
                 "Air density / (kg/m³)",
                 "Residual" + symbol,
                 {{}},
                 false,
                 170};
  Density densest;
  for (const AerostaticPoint& point : solution.points) {
    densest = std::max(densest, point.air_density.value);
    residuals.traces[0].points.push_back({point.air_density.value.in(units::kg_m3),
                                          point.y_residual.in(unit),
                                          2 * point.apparent.u.in(unit)});
  }
  std::vector<Plot> plots;
  for (std::size_t own = 0; own < solution.weights.size(); ++own) {
    const AerostaticWeight& weight = solution.weights[own];
    const auto on_line = [&weight](Density air) {
      return (weight.mass_correction.value - air * weight.volume_difference).in(units::mg);
    };
    Plot& line = plots.emplace_back(
        Plot{"The aerostatic line of " + found.problem.weights[weight.index].id +
                 ": the mass is its value in vacuum, and its slope gives the volume",
             residuals.x_label,
             "Apparent correction / mg",
             {{{}, Style::line, 4, "fit"}, {{}, Style::dots, 0, "groups"}},
             false,
             240});
    for (const Density air : {Density{}, densest})
      line.traces[0].points.push_back({air.in(units::kg_m3), on_line(air)});
    // Any other test weight in a group counts as it was fitted.
    for (const AerostaticPoint& point : solution.points) {
      const auto share = std::ranges::find(point.shares, own, &linear::Entry::index);
      if (share == point.shares.end()) continue;
      line.traces[1].points.push_back({point.air_density.value.in(units::kg_m3),
                                       on_line(point.air_density.value - point.x_residual) +
                                           share->value * point.y_residual.in(units::mg)});
    }
  }
  plots.push_back(residuals);
  return plots;
}

std::vector<Plot> plots_of(const Scheme& scheme, const AssessmentResult& found) {
  const auto [unit, symbol] = small_unit(scheme);
  Plot plot{"Errors of indication in the test of linearity", "Load / g", "Error" + symbol, {{}}};
  for (const Sequence& test : scheme.sequences) {
    for (std::size_t i = 0; test.kind == Sequence::Kind::linearity && i < found.linearity.size();
         ++i) {
      plot.traces[0].points.push_back(
          {nominal_of(test.weighings[3 * i + 1].load, scheme.lab.weights).in(units::g),
           found.linearity[i].value.in(unit)});
    }
  }
  return {plot};
}

struct Timed {
  double x;
  std::string load;
  Mass indication;
};

/// Each load's mean is taken out, so that all lie on the one curve of the drift.
Plot::Trace drift_of(const std::vector<Timed>& readings, Mass unit, std::size_t colour) {
  std::map<std::string, std::pair<Mass, double>> sums;
  for (const Timed& one : readings)
    sums[one.load] = {sums[one.load].first + one.indication, sums[one.load].second + 1};
  Plot::Trace trace{.colour = static_cast<int>(colour % 2)};
  for (const Timed& one : readings)
    trace.points.push_back(
        {one.x, (one.indication - sums[one.load].first / sums[one.load].second).in(unit)});
  return trace;
}

std::vector<Plot> typed_reading_plots(const Scheme& scheme) {
  const auto [unit, symbol] = small_unit(scheme);
  Plot drift{"Readings, each minus the mean of its load in its comparison",
             "Reading",
             "Reading" + symbol,
             {},
             true};
  std::size_t count = 0;
  for (const Comparison& one : scheme.comparisons) {
    if (!one.readings || one.pair > 0) continue;
    std::vector<Timed> readings;
    for (const Series& series : *one.readings) {
      for (const SeriesReading& reading : series)
        readings.push_back({number_of(count++), name_of(reading.side), reading.indication});
    }
    drift.traces.push_back(drift_of(readings, unit, drift.traces.size()));
  }
  return {drift};
}

std::vector<Plot> measured_reading_plots(const Scheme& scheme, const RunRecord& run) {
  const auto [unit, symbol] = small_unit(scheme);
  Plot drift{"Readings and drift: each minus the mean of its load, in each comparison or test",
             time_label(run), "Reading" + symbol};
  Plot scatter{"The cycles' differences, as indicated, each minus the mean of its comparison",
               time_label(run), "Difference" + symbol};
  for (const auto& [comparison, cycles] : run.progress.cycles()) {
    std::vector<Timed> readings;
    std::vector<Timed> differences;
    for (const Cycle& cycle : cycles) {
      for (const CycleReading& one : cycle.readings)
        readings.push_back({hours_into(run, one.time.utc), name_of(one.side), one.indication});
      differences.push_back({readings.back().x, "", cycle.differences.front()});
    }
    drift.traces.push_back(drift_of(readings, unit, comparison));
    scatter.traces.push_back(drift_of(differences, unit, comparison));
  }
  for (const auto& [index, test] : run.progress.sequences()) {
    std::vector<Timed> readings;
    for (const CycleReading& one : test.readings)
      readings.push_back({hours_into(run, one.time.utc), one.load, one.indication});
    drift.traces.push_back(drift_of(readings, unit, index));
  }
  return {drift, scatter};
}

std::vector<Plot> station_plots(const RunRecord& run, const std::vector<StationSpec>& stations) {
  constexpr std::array names{"Temperature", "Pressure", "Humidity", "Dew point", "CO₂"};
  std::vector<Plot> plots;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const auto channel = static_cast<Channel>(i);
    Plot plot{
        names.at(i), time_label(run), fmt::format("{} / {}", names.at(i), usual_unit(channel)),
        {},          false,           160};
    for (const StationSpec& station : stations) {
      if (!run.climate.contains(station.name)) continue;
      Plot::Trace trace{{}, Style::line, static_cast<int>(plot.traces.size()), station.name};
      for (const RunRecord::Sample& sample : run.climate.at(station.name)) {
        if (const auto value = station.corrected(sample.raw).number(channel, usual_unit(channel)))
          trace.points.push_back({hours_into(run, sample.utc), *value});
      }
      if (!trace.points.empty()) plot.traces.push_back(std::move(trace));
    }
    plots.push_back(std::move(plot));
  }
  return plots;
}

void append(std::vector<Plot> more, const std::string& prefix, std::vector<Plot>& plots) {
  for (Plot& plot : more) {
    plot.title = prefix + plot.title;
    plots.push_back(std::move(plot));
  }
}

}  // namespace

std::vector<Plot> method_plots(const Result& result) {
  return std::visit([&](const auto& method) { return plots_of(result.scheme, method); },
                    result.method);
}

std::vector<Plot> reading_plots(const Result& result) {
  std::vector<Plot> plots;
  for (const MeasuredBy& one : result.runs()) {
    if (one.run.started)
      append(measured_reading_plots(result.scheme, one.run), prefix_of(result, one.run), plots);
  }
  if (!result.run || plots.empty()) append(typed_reading_plots(result.scheme), "", plots);
  return plots;
}

std::vector<Plot> climate_plots(const Result& result) {
  std::vector<Plot> plots;
  for (const MeasuredBy& one : result.runs()) {
    if (!one.run.climate.empty())
      append(station_plots(one.run, one.stations), prefix_of(result, one.run), plots);
  }
  if (!plots.empty()) return plots;
  const auto* design = std::get_if<DesignResult>(&result.method);
  Plot plot{"Air density", "Comparison", "Density / (kg/m³)", {{}}, true, 160};
  for (std::size_t row = 0; design != nullptr && row < design->details.size(); ++row) {
    if (const auto& air = design->problem.observations[row].air)
      plot.traces[0].points.push_back(
          {number_of(row), air->density.in(units::kg_m3), density_u(*air).in(units::kg_m3)});
  }
  return {plot};
}

}  // namespace borda::html
