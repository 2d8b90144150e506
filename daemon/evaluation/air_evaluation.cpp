#include "daemon/evaluation/air_evaluation.h"

#include <fmt/core.h>

#include <cmath>

namespace borda {
namespace {

std::vector<AirError> stated_error(Density u, const Site& site, Notes& notes) {
  if (!site.air_correlation) {
    notes.add("No 'air_correlation' is given, so all air densities are taken to share one error.");
  }
  return {{"stated", u, site.air_correlation.value_or(1)}};
}

/// The mean of the stations that give a quantity; their certificates count as independent.
template <class Q>
std::optional<Uncertain<Q>> combine(const Scheme& scheme, const std::vector<ClimateValues>& values,
                                    std::optional<Q> ClimateValues::*quantity,
                                    std::optional<Uncertain<Q>> SensorCorrections::*certificate) {
  Q sum;
  double variance = 0;
  int count = 0;
  bool all_certified = true;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!(values[i].*quantity)) continue;
    sum += *(values[i].*quantity);
    ++count;
    const Q u = (scheme.stations[i].corrections.*certificate).value_or(Uncertain<Q>{}).u;
    all_certified = all_certified && u > Q{};
    variance += u.base() * u.base();
  }
  if (count == 0) return std::nullopt;
  return Uncertain<Q>{sum / count, Q::from_base(all_certified ? std::sqrt(variance) / count : 0)};
}

}  // namespace

std::optional<Climate> climate_of(const TypedAir& air) {
  if (!air.temperature || !air.pressure || !air.humidity) return std::nullopt;
  return Climate{air.temperature->value, air.pressure->value, air.humidity->value,
                 air.co2 ? air.co2->value : standard_co2};
}

Air evaluate_air(const TypedAir& air, const Site& site, Notes& notes) {
  const Temperature temperature = air.temperature ? air.temperature->value : reference_temperature;
  if (air.density) {
    const Density u =
        air.density->u > Density{} ? air.density->u : site.air_density_u.value_or(Density{});
    if (u > Density{}) return {temperature, air.density->value, stated_error(u, site, notes)};
    notes.add("The air density has no uncertainty, and is taken as exact.");
    return {temperature, air.density->value, {}};
  }

  const Climate climate = climate_of(air).value();
  if (!air.co2) notes.add("The air is taken to hold 400 ppm of CO2.");
  if (!within_cipm_range(climate)) {
    notes.add("The air was outside 15 to 27 °C and 600 to 1100 hPa, where CIPM-2007 holds.");
  }
  const Climate u{air.temperature->u, air.pressure->u, air.humidity->u,
                  air.co2 ? air.co2->u : Fraction{}};
  std::string lacking;
  if (u.temperature == Temperature{}) lacking += ", temperature";
  if (u.pressure == Pressure{}) lacking += ", pressure";
  if (u.humidity == Fraction{}) lacking += ", humidity";
  if (!lacking.empty() && site.air_density_u) {
    return {temperature, air_density(climate), stated_error(*site.air_density_u, site, notes)};
  }
  if (!lacking.empty()) {
    notes.add(
        fmt::format("Taken as exact, for want of an uncertainty: the air's{}.", lacking.substr(1)));
  }
  return {temperature, air_density(climate), air_density_errors(climate, u)};
}

TypedAir measured_air(const Scheme& scheme, const RunRecord& record, int session, Instant time) {
  std::vector<ClimateValues> values;
  for (const StationSpec& station : scheme.stations) {
    values.push_back(station.corrected(
        record.climate_at(station.name, session, time).value_or(ClimateValues{})));
  }
  const TypedAir air{
      combine(scheme, values, &ClimateValues::temperature, &SensorCorrections::temperature),
      combine(scheme, values, &ClimateValues::pressure, &SensorCorrections::pressure),
      combine(scheme, values, &ClimateValues::humidity, &SensorCorrections::humidity)};
  if (!climate_of(air)) {
    throw std::runtime_error(fmt::format("run {} has readings without their climate", record.id));
  }
  return air;
}

}  // namespace borda
