#include "daemon/evaluation/comparison_data.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/statistics.h"
#include "daemon/evaluation/air_evaluation.h"

namespace borda {
namespace {

/// One comparison's data, wherever they came from.
struct Data {
  std::optional<Reduction> reduction;
  int cycles = 0;
  std::optional<TypedAir> air;
  std::optional<Density> mean_density;  ///< Where it was measured reading by reading.
  std::optional<Positions> positions;
};

/// The volume by which a load exceeds the steel that the comparator balances it against.
Volume excess_volume(const Load& load, const Lab& lab) {
  Volume excess;
  for (const WeightIndex index : load.weights) {
    const Weight& weight = lab.weights[index];
    excess += volume_of(weight, weight.nominal).value - weight.nominal / conventional_density;
  }
  return excess;
}

/// Gives each reading the buoyancy of its own moment, by moving it to the comparison's mean air.
/// The weather then adds nothing to the scatter, and the mean air corrects the difference exactly.
void move_to_mean_air(const Scheme& scheme, const Comparison& comparison, const RunRecord& record,
                      std::vector<Cycle>& cycles, Data& data) {
  const auto co2 = comparison.air ? comparison.air->co2 : std::nullopt;
  std::vector<Density> densities;
  std::vector<ClimateValues> climates;
  for (const Cycle& cycle : cycles) {
    for (const CycleReading& reading : cycle.readings) {
      data.air = measured_air(scheme, record, cycle.session, reading.time.monotonic);
      data.air->co2 = co2;
      const Climate climate = climate_of(*data.air).value();
      climates.push_back({climate.temperature, climate.pressure, climate.humidity});
      densities.push_back(air_density(climate));
    }
  }
  const Climate mean = mean_climate(climates).value();
  data.air->temperature->value = mean.temperature;
  data.air->pressure->value = mean.pressure;
  data.air->humidity->value = mean.humidity;
  Density mean_density;
  for (const Density one : densities) mean_density += one / static_cast<double>(densities.size());
  data.mean_density = mean_density;

  const std::array excess{excess_volume(comparison.a, scheme.lab),
                          excess_volume(comparison.b, scheme.lab)};
  auto density = densities.begin();
  for (Cycle& cycle : cycles) {
    for (CycleReading& reading : cycle.readings) {
      reading.indication += (*density++ - mean_density) * excess.at(reading.side);
    }
  }
}

Data measured_data(const Scheme& scheme, std::size_t index, const RunRecord& record) {
  const Comparison& comparison = scheme.comparisons[index];
  const auto found = record.progress.cycles().find(index);
  std::vector<Cycle> cycles;
  if (found != record.progress.cycles().end()) cycles = found->second;
  if (std::ssize(cycles) < comparison.cycles) {
    throw IncompleteRun(fmt::format("run {} is not complete: comparison {} has {} of its {} cycles",
                                    record.id, index + 1, cycles.size(), comparison.cycles));
  }
  Data data{.cycles = static_cast<int>(cycles.size()), .air = comparison.air};
  const std::vector<CycleReading>& first = cycles.front().readings;
  if (first[0].position != 0) data.positions = {first[0].position, first[1].position};
  if (scheme.corrections && !scheme.stations.empty()) {
    move_to_mean_air(scheme, comparison, record, cycles, data);
  }
  data.reduction = reduce(join_cycles(cycles), comparison.cycle, comparison.drift_order);
  return data;
}

Data typed_data(const Comparison& comparison) {
  Data data{.air = comparison.air, .positions = comparison.positions};
  if (!comparison.readings) return data;
  const std::vector<Series>& series = *comparison.readings;
  data.reduction = reduce(series, comparison.cycle, comparison.drift_order);
  const std::size_t loads = data.reduction->differences.size() + 1;
  const bool one_series =
      comparison.cycle == CycleKind::rtr || comparison.cycle == CycleKind::circular;
  data.cycles = static_cast<int>(one_series ? series.front().size() / loads : series.size());
  return data;
}

/// Each comparison's scatter, pooled with those of the same kind of cycle and nominal load. A few
/// cycles know their own scatter too poorly to be weighted by it.
std::vector<Scatter> best_scatters(const Scheme& scheme, const std::vector<Data>& data) {
  std::vector<Scatter> scatters(data.size());
  std::vector<std::vector<std::size_t>> groups;
  for (std::size_t i = 0; i < data.size(); ++i) {
    const Comparison& own = scheme.comparisons[i];
    if (!data[i].reduction || own.pair > 0) continue;
    auto group = std::ranges::find_if(groups, [&](const std::vector<std::size_t>& members) {
      const Comparison& other = scheme.comparisons[members.front()];
      return scheme.pool_scatter && other.cycle == own.cycle &&
             same_nominal(nominal_of(other.a, scheme.lab.weights),
                          nominal_of(own.a, scheme.lab.weights));
    });
    if (group == groups.end()) group = groups.emplace(group);
    group->push_back(i);
  }
  for (const std::vector<std::size_t>& members : groups) {
    std::vector<Scatter> own;
    for (const std::size_t i : members) own.push_back(data[i].reduction->scatter);
    const std::vector<Scatter> pooled = pool(own);
    for (std::size_t k = 0; k < members.size(); ++k) scatters[members[k]] = pooled[k];
  }
  for (std::size_t i = 0; i < data.size(); ++i) {
    scatters[i] = scatters[i - scheme.comparisons[i].pair];
  }
  return scatters;
}

/// Differences from one circular weighing share their readings.
void add_correlations(const Comparison& comparison, std::size_t row, const Reduction& reduction,
                      Problem& problem) {
  const linear::Matrix& factors = reduction.variance_factors;
  const std::size_t own = comparison.pair;
  for (std::size_t other = 0; other < own; ++other) {
    problem.difference_correlations.push_back(
        {row - own + other, row,
         factors(own, other) / std::sqrt(factors(own, own) * factors(other, other))});
  }
}

void note_excess_scatter(std::size_t row, const Scatter& own, double factor, Mass stated,
                         Notes& notes) {
  if (own.dof == 0 || factor * own.sd <= std::sqrt(variance_ratio_limit(0.999, own.dof)) * stated) {
    return;
  }
  notes.add(
      fmt::format("The readings of comparison {} scatter more than its stated uncertainty "
                  "allows: they give {:.2g} mg, and {:.2g} mg is used.",
                  row + 1, (factor * own.sd).in(units::mg), stated.in(units::mg)));
}

}  // namespace

std::vector<ComparisonDetail> fill_observations(const Scheme& scheme, const RunRecord* record,
                                                Problem& problem, Notes& notes) {
  std::vector<Data> data;
  for (std::size_t i = 0; i < scheme.comparisons.size(); ++i) {
    const Comparison& comparison = scheme.comparisons[i];
    data.push_back(comparison.to_measure() ? measured_data(scheme, i, *record)
                                           : typed_data(comparison));
  }
  const std::vector<Scatter> scatters = best_scatters(scheme, data);

  std::vector<ComparisonDetail> details(data.size());
  for (std::size_t row = 0; row < data.size(); ++row) {
    const Comparison& comparison = scheme.comparisons[row];
    Observation& observation = problem.observations[row];
    const std::optional<Mass> stated = comparison.u ? comparison.u : problem.comparator.within_sd;
    observation.positions = data[row].positions;
    if (const std::optional<Reduction>& reduction = data[row].reduction) {
      const double factor =
          std::sqrt(reduction->variance_factors(comparison.pair, comparison.pair));
      if (!stated && scatters[row].dof == 0) {
        throw IncompleteRun(
            fmt::format("comparison {} was broken into pieces too short to show a "
                        "scatter",
                        row + 1));
      }
      observation.difference = {reduction->differences[comparison.pair],
                                stated.value_or(factor * scatters[row].sd)};
      add_correlations(comparison, row, *reduction, problem);
      if (stated) note_excess_scatter(row, reduction->scatter, factor, *stated, notes);
      if (reduction->scatter.dof > 0) details[row].scatter = reduction->scatter;
      details[row].cycles = data[row].cycles;
    } else {
      observation.difference = {comparison.difference.value(), stated.value()};
    }
    if (!scheme.corrections) continue;
    const TypedAir& air = data[row].air.value();
    observation.air = evaluate_air(air, scheme.lab.site, notes);
    observation.air->density = data[row].mean_density.value_or(observation.air->density);
    details[row].climate = climate_of(air);
  }
  return details;
}

}  // namespace borda
