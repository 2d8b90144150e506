#include "daemon/certificate/conditions.h"

#include "daemon/evaluation/air_evaluation.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

template <class Q>
void widen(std::optional<Extent<Q>>& extent, const std::optional<Uncertain<Q>>& one) {
  if (!one) return;
  const Extent<Q> was = extent.value_or(Extent<Q>{one->value, one->value, one->u});
  extent = {std::min(was.least, one->value), std::max(was.most, one->value),
            std::max(was.u, one->u)};
}

void include_day(std::chrono::sys_days day, Conditions& conditions) {
  const Band<std::chrono::sys_days> was =
      conditions.days.value_or(Band<std::chrono::sys_days>{day, day});
  conditions.days = {std::min(was.low, day), std::max(was.high, day)};
}

void include_air(const TypedAir& air, const Site& site, Conditions& conditions) {
  widen(conditions.temperature, air.temperature);
  widen(conditions.pressure, air.pressure);
  widen(conditions.humidity, air.humidity);
  if (const auto climate = air.climate(); climate && !air.humidity)
    widen(conditions.humidity, std::optional(Uncertain<Fraction>{relative_humidity(*climate), {}}));
  conditions.air_is_estimated = conditions.air_is_estimated || air.from_altitude;
  if (!air.is_complete()) return;
  Findings told_already;
  const Air evaluated = evaluate_air(air, site, told_already);
  widen(conditions.air_density,
        std::optional(Uncertain<Density>{evaluated.density, density_u(evaluated)}));
}

void include_cycle(const Cycle& cycle, const MeasuredBy& measured, const Scheme& scheme,
                   Conditions& conditions) {
  const TypedAir typed = scheme.air.value_or(TypedAir{});
  for (const CycleReading& reading : cycle.readings) {
    include_day(local_day(reading.time.utc), conditions);
    if (measured.stations.empty()) continue;
    include_air(
        air_at(typed, measured.stations, measured.run, cycle.session, reading.time.monotonic),
        scheme.lab.site, conditions);
  }
}

}  // namespace

void Conditions::include(const Result& result) {
  const Scheme& scheme = result.scheme;
  bool has_readings = false;
  for (const MeasuredBy& measured : result.runs()) {
    has_readings = has_readings || measured.run.ended;
    for (const auto& [row, cycles] : measured.run.progress.cycles()) {
      for (const Cycle& cycle : cycles) include_cycle(cycle, measured, scheme, *this);
    }
    for (const auto& [index, cycle] : measured.run.progress.sequences())
      include_cycle(cycle, measured, scheme, *this);
  }

  bool has_undated = scheme.comparisons.empty() && !has_readings;
  for (const Comparison& one : scheme.comparisons) {
    for (const std::chrono::sys_days day : one.days) include_day(day, *this);
    has_undated =
        has_undated || (one.days.empty() && (one.difference || one.readings || !has_readings));
    for (const TypedAir& air : one.air_per_reading) include_air(air, scheme.lab.site, *this);
    if (one.air && one.air_per_reading.empty()) include_air(*one.air, scheme.lab.site, *this);
  }
  if (scheme.air && !scheme.sequences.empty()) include_air(*scheme.air, scheme.lab.site, *this);
  if (!has_undated) return;
  lacks_days = lacks_days || scheme.certificate.measured.empty();
  for (const std::chrono::sys_days day : scheme.certificate.measured) include_day(day, *this);
}

}  // namespace borda
