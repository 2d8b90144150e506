#include "daemon/optimisation/prediction.h"

#include <cmath>

#include "daemon/evaluation/air_evaluation.h"

namespace borda {
namespace {

/// Each series reads as it should, but for a spread between them of exactly a net reading's sd.
void foresee_sequences(Scheme& scheme, Mass reading_sd) {
  const std::size_t rows = scheme.load_table.size();
  std::size_t cycles = 0;
  for (const Sequence& one : scheme.sequences) cycles += one.weighings.size() / 3;
  const std::size_t count = cycles / rows;
  const auto series = static_cast<double>(count);
  std::size_t done = 0;
  for (Sequence& sequence : scheme.sequences) {
    sequence.readings.clear();
    for (const Weighing& one : sequence.weighings) {
      const std::size_t own = done++ / (3 * rows);
      const double score =
          (static_cast<double>(own) - (series - 1) / 2) / std::sqrt(series * (series + 1) / 12);
      sequence.readings.push_back(one.load.weights.empty()
                                      ? Mass{}
                                      : nominal_of(one.load, scheme.lab.weights) +
                                            std::sqrt(1.5) * score * reading_sd);
    }
  }
  scheme.air = expected_air(scheme, {.air = scheme.air});
}

}  // namespace

double noise_factor(const Comparison& comparison, int cycles) {
  const CyclePattern pattern = comparison.cycle;
  const std::size_t length = pattern.order().size();
  if (pattern.counts_cycles()) {
    double squares = 0;
    for (std::size_t i = 0; i < length; ++i) {
      std::vector<Mass> impulse(length);
      impulse[i] = units::mg;
      squares += std::pow(
          reduce(arrange_readings(impulse, pattern).value(), pattern, comparison.drift_order)
              .differences[comparison.pair]
              .in(units::mg),
          2);
    }
    return std::sqrt(squares / cycles);
  }
  const std::size_t count =
      pattern.is_one_series() ? static_cast<std::size_t>(cycles) * (length - 1) + 1 : length;
  const Reduction reduction = reduce(arrange_readings(std::vector<Mass>(count), pattern).value(),
                                     pattern, comparison.drift_order);
  return std::sqrt(reduction.variance_factors(comparison.pair, comparison.pair) /
                   (pattern.is_one_series() ? 1 : cycles));
}

AcceptedProcess planning_process(const Scheme& scheme) {
  if (!scheme.comparator) return {};
  Mass heaviest;
  for (const auto& [index, role] : scheme.roles)
    heaviest = std::max(heaviest, scheme.lab.weights[index].nominal);
  return scheme.comparator->model.process_at(heaviest);
}

std::optional<Mass> assumed_reading_sd(const Scheme& scheme) {
  if (!scheme.comparator) return std::nullopt;
  const Mass sd = planning_process(scheme).reading_sd.value_or(scheme.comparator->model.resolution);
  return sd > Mass{} ? std::optional(sd) : std::nullopt;
}

Mass expected_repeatability(const Scheme& scheme, const Comparison& comparison, int cycles,
                            Mass reading_sd) {
  if (comparison.u) return comparison.u->u;
  const AcceptedProcess process = scheme.process_of(comparison);
  if (const auto accepted = process.within_sd_for(cycles)) return *accepted;
  const Mass unstated =
      scheme.is_job() ? scheme.comparator_of(comparison)->model.resolution : reading_sd;
  return noise_factor(comparison, cycles) * process.reading_sd.value_or(unstated);
}

std::optional<TypedAir> expected_air(const Scheme& scheme, const Comparison& comparison) {
  if (!scheme.uses_air(comparison)) return std::nullopt;
  TypedAir air = comparison.air.value_or(TypedAir{});
  if (air.is_complete()) return air;
  const Pressure of_site = standard_pressure_at(scheme.lab.site.altitude.value_or(Length{}));
  const Climate usual{reference_temperature, comparison.pressure.value_or(of_site),
                      50 * units::percent};
  std::vector<ClimateValues> values;
  const std::vector<StationSpec>& stations = scheme.stations_of(comparison);
  for (const StationSpec& station : stations)
    values.push_back(station.corrected(station.shown_in(usual)));
  if (!values.empty()) return completed_air(air, stations, values);
  air.density = {conventional_air, Density{}};
  air.temperature = {reference_temperature, Temperature{}};
  return air;
}

Result predict(Scheme scheme, const std::vector<int>& cycles, Mass reading_sd,
               std::optional<RunRecord> run) {
  if (scheme.traits().has_load_table) foresee_sequences(scheme, reading_sd);
  scheme.solving = {.estimator = scheme.solving.estimator,
                    .chained = scheme.solving.chained,
                    .tests_each_residual = scheme.solving.tests_each_residual};
  for (std::size_t row = 0; row < scheme.comparisons.size(); ++row) {
    Comparison& one = scheme.comparisons[row];
    if (!one.to_measure() || (run && run->progress.cycle_count(row - one.pair) >= one.cycles))
      continue;
    one.foreseen = true;
    one.stated_cycles = cycles[row - one.pair];
    if (!one.u && !scheme.process_of(one).within_sd)
      one.u = {Mass{}, expected_repeatability(scheme, one, one.stated_cycles, reading_sd)};
    one.air = expected_air(scheme, one);
    one.difference = nominal_of(one.a, scheme.lab.weights) - nominal_of(one.b, scheme.lab.weights);
    one.sensitivity_weight.reset();
  }
  return evaluate(std::move(scheme), std::move(run));
}

std::optional<Mass> observed_reading_sd(const Result& result) {
  const auto& design = std::get<DesignResult>(result.method);
  double squares = 0;
  double dof = 0;
  for (std::size_t row = 0; row < design.details.size(); ++row) {
    const std::optional<Scatter>& scatter = design.details[row].scatter;
    const Comparison& one = result.scheme.comparisons[row];
    if (!scatter || !one.to_measure()) continue;
    squares += scatter->dof * std::pow(scatter->sd.in(units::mg) /
                                           (one.cycle.counts_cycles() ? noise_factor(one, 1) : 1),
                                       2);
    dof += scatter->dof;
  }
  return squares > 0 ? std::optional(std::sqrt(squares / dof) * units::mg) : std::nullopt;
}

}  // namespace borda
