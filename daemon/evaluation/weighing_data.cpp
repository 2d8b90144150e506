#include "daemon/evaluation/weighing_data.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "daemon/evaluation/air_evaluation.h"

namespace borda {
namespace {

/// `airs` holds one item for each reading of the series, in order.
void move_to_mean_air(const Scheme& scheme, const Comparison& comparison,
                      const std::vector<TypedAir>& airs, std::vector<Series>& series,
                      WeighingData& data) {
  std::vector<Density> densities;
  Density mean;
  for (const TypedAir& air : airs) {
    mean += densities.emplace_back(density_of(air)) / static_cast<double>(airs.size());
  }
  data.air = mean_air(airs);
  data.mean_density = mean;
  if (!scheme.corrects_buoyancy()) return;
  std::vector<Volume> excesses;
  for (const Load& load : comparison.loads)
    excesses.push_back(beyond_steel(load, scheme.lab.weights).value);
  const auto [least, most] = std::ranges::minmax(excesses);
  data.air_digit = density_digit(*data.air) * (most - least);
  auto density = densities.begin();
  for (Series& one : series) {
    for (SeriesReading& reading : one) {
      reading.indication += (*density++ - mean) * excesses[reading.side.load];
    }
  }
}

std::vector<TypedAir> take_measured(const Scheme& scheme, std::size_t index,
                                    const RunRecord& record, WeighingData& data) {
  const Comparison& comparison = scheme.comparisons[index];
  const auto found = record.progress.cycles().find(scheme.number_of(index) - 1 - comparison.pair);
  const std::vector<Cycle> none;
  const std::vector<Cycle>& cycles = found != record.progress.cycles().end() ? found->second : none;
  if (std::ssize(cycles) < comparison.cycles) {
    throw IncompleteRun(fmt::format("run {} is not complete: comparison {} has {} of its {} cycles",
                                    record.id, scheme.number_of(index), cycles.size(),
                                    comparison.cycles));
  }
  data.cycles = static_cast<int>(cycles.size());
  const auto [a, b] = comparison.cycle.pair(comparison.pair);
  const std::vector<CycleReading>& first = cycles.front().readings;
  if (first[a].position != 0) data.positions = {first[a].position, first[b].position};

  std::vector<TypedAir> airs;
  for (const auto& [session, series] : join_cycles(cycles)) {
    data.readings.push_back(series);
    if (!scheme.uses_air(comparison) || scheme.stations_of(comparison).empty()) continue;
    for (const SeriesReading& reading : series) {
      airs.push_back(measured_air(comparison.air.value_or(TypedAir{}),
                                  scheme.stations_of(comparison), record, session,
                                  Instant(reading.time)));
    }
  }
  return airs;
}

std::vector<Series> first_cycles(std::vector<Series> series, CyclePattern pattern, int count) {
  const std::size_t steps = pattern.order().size() - 1;
  auto left = static_cast<std::size_t>(count);
  for (Series& one : series) {
    const std::size_t cycles = std::min(left, (one.size() - 1) / steps);
    one.resize(cycles == 0 ? 0 : cycles * steps + 1);
    left -= cycles;
  }
  std::erase_if(series, [](const Series& one) { return one.empty(); });
  return series;
}

std::vector<TypedAir> take_typed(const Comparison& comparison, WeighingData& data) {
  data.readings = *comparison.readings;
  data.cycles = static_cast<int>(comparison.typed_cycles());
  return comparison.air_per_reading;
}

}  // namespace

WeighingData weighing_data(const Scheme& scheme, std::size_t comparison, const RunRecord* record) {
  const Comparison& own = scheme.comparisons[comparison];
  WeighingData data{.air = own.air, .positions = own.planned_positions()};
  if (own.difference || own.stored_row) return data;
  const std::vector<TypedAir> airs =
      own.readings ? take_typed(own, data) : take_measured(scheme, comparison, *record, data);
  std::vector<Series> series = data.readings;
  if (!airs.empty() && scheme.uses_air(own)) move_to_mean_air(scheme, own, airs, series, data);
  data.reduction = reduce(series, own.cycle, own.drift_order);
  const ComparatorSpec* comparator = scheme.comparator_of(own);
  const Mass resolution = comparator != nullptr ? comparator->model.resolution : Mass{};
  const Mass digit = resolution > Mass{} ? resolution : last_digit_of(data.readings);
  if (own.stands_alone) {
    // With a linear drift, four readings leave one to spare. It may be zero by their rounding.
    data.reduction->scatter = misfit_of(series.front(), own.cycle);
    data.reduction->scatter.sd = std::max(data.reduction->scatter.sd, digit / std::sqrt(12.0));
  }
  data.course =
      course_of(series, own.cycle, own.drift_order, own.pair, hypot(digit, data.air_digit));
  if (scheme.is_adaptive() && !own.readings) {
    const int first =
        std::max(own.cycles, scheme.target->first_cycles_are_half ? (data.cycles + 1) / 2 : 0);
    data.first_scatter =
        reduce(first_cycles(series, own.cycle, first), own.cycle, own.drift_order).scatter;
  }
  return data;
}

}  // namespace borda
