#include "daemon/evaluation/air_evaluation.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace borda {
namespace {

std::vector<AirError> stated_error(Density u, const Site& site, Findings& findings) {
  if (!site.air_correlation) {
    findings.add(finding::air_correlation_assumed,
                 "The site has no 'air_correlation', so the errors of all stated air densities are "
                 "taken as fully correlated.");
  }
  return {{"stated", u, site.air_correlation.value_or(1)}};
}

/// The mean of the stations that give a quantity; their certificates count as independent.
template <class Q>
std::optional<Uncertain<Q>> combine(std::span<const StationSpec> stations,
                                    const std::vector<ClimateValues>& values,
                                    std::optional<Q> ClimateValues::*quantity,
                                    Calibration<Q> SensorCorrections::*certificate) {
  Q sum;
  double variance = 0;
  int count = 0;
  bool all_certified = true;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!(values[i].*quantity)) continue;
    sum += *(values[i].*quantity);
    ++count;
    const Q u = (stations[i].corrections.*certificate).constant.u;
    all_certified = all_certified && u > Q{};
    variance += u.base() * u.base();
  }
  if (count == 0) return std::nullopt;
  return Uncertain<Q>{sum / count, Q::from_base(all_certified ? std::sqrt(variance) / count : 0)};
}

/// That digit whose rounding equals that of the stations' mean.
ClimateValues digits_of_mean(const std::vector<ClimateValues>& values,
                             const std::vector<ClimateValues>& digits) {
  ClimateValues of_mean;
  ClimateValues::for_each(
      [&]<class Q>(Channel /*channel*/, std::optional<Q> ClimateValues::*member) {
        Q all;
        int count = 0;
        for (std::size_t i = 0; i < values.size(); ++i) {
          all = hypot(all, (digits[i].*member).value_or(Q{}));
          count += values[i].*member ? 1 : 0;
        }
        if (count > 0) of_mean.*member = all / count;
      });
  return of_mean;
}

std::vector<AirError> rounding_errors(const TypedAir& air) {
  const ClimateValues& digits = air.digits;
  if (digits.channels().empty()) return {};
  return air_rounding_errors(
      air.climate().value(),
      {digits.temperature.value_or(Temperature{}), digits.pressure.value_or(Pressure{}),
       digits.humidity.value_or(Fraction{}), digits.co2.value_or(Fraction{}), digits.dew_point},
      air.formula);
}

}  // namespace

Density density_digit(const TypedAir& air) {
  return std::sqrt(12.0) * density_u({.errors = rounding_errors(air)});
}

Density density_of(const TypedAir& air) {
  return air.density ? air.density->value : air_density(air.climate().value(), air.formula);
}

TypedAir mean_air(std::span<const TypedAir> airs) {
  TypedAir mean = airs.front();
  const auto average = [&](auto TypedAir::*member) {
    if (!(mean.*member)) return;
    const auto first = (mean.*member)->value;
    for (const TypedAir& air : airs) {
      if (air.*member)
        (mean.*member)->value += ((air.*member)->value - first) / static_cast<double>(airs.size());
    }
  };
  average(&TypedAir::temperature);
  average(&TypedAir::pressure);
  average(&TypedAir::humidity);
  average(&TypedAir::dew_point);
  average(&TypedAir::co2);
  average(&TypedAir::density);
  ClimateValues::for_each([&](Channel /*channel*/, auto member) {
    for (const TypedAir& air : airs)
      mean.digits.*member = std::max(mean.digits.*member, air.digits.*member);
  });
  return mean;
}

Air evaluate_air(const TypedAir& air, const Site& site, Findings& findings) {
  const Temperature temperature = air.temperature ? air.temperature->value : reference_temperature;
  if (air.from_altitude) {
    findings.add(
        finding::air_from_altitude,
        "The air density is only an estimate from the altitude, with an uncertainty of 1.2 %.");
    return {temperature, air.density->value, {{"altitude", air.density->u}}};
  }
  if (air.density) {
    const Density u =
        air.density->u > Density{} ? air.density->u : site.air_density_u.value_or(Density{});
    if (u > Density{}) return {temperature, air.density->value, stated_error(u, site, findings)};
    findings.add(finding::air_exact,
                 "No uncertainty is given for the air density, so it is taken as exact.");
    return {temperature, air.density->value, {}};
  }

  const Climate climate = air.climate().value();
  const Density density = air_density(climate, air.formula);
  if (!air.co2 && air.formula != AirFormula::simplified) {
    findings.add(finding::co2_assumed,
                 "No CO2 content is given, so the air is assumed to contain 400 ppm of CO2.");
  }
  // A rule of thumb: outdoor air has about 400 ppm, and a ventilated room under 1000 ppm.
  if (climate.co2 < 100 * units::ppm || climate.co2 > 1000 * units::ppm) {
    findings.add(finding::co2_unusual,
                 "The CO2 content of the air is outside the usual 100 to 1000 ppm. Check the value "
                 "and its unit.");
  }
  if (air.formula != AirFormula::cipm_2007) {
    findings.add(
        finding::air_formula,
        fmt::format("The air density is calculated with the {} formula, and not with CIPM-2007.",
                    name_of(air.formula)));
  }
  if (!within_range(climate, air.formula)) {
    findings.add(finding::air_outside_formula,
                 fmt::format("The air was outside the range for which the {} formula is valid: 15 "
                             "to 27 °C, 600 to 1100 hPa{}.",
                             name_of(air.formula),
                             air.formula == AirFormula::simplified ? ", 20 to 80 %" : ""));
  }
  const Climate u{air.temperature->u, air.pressure->u, air.humidity ? air.humidity->u : Fraction{},
                  air.co2 ? air.co2->u : Fraction{},
                  air.dew_point ? air.dew_point->u : Temperature{}};
  std::string lacking;
  if (u.temperature == Temperature{}) lacking += ", temperature";
  if (u.pressure == Pressure{}) lacking += ", pressure";
  if (u.humidity == Fraction{} && u.dew_point == Temperature{}) lacking += ", humidity";
  const bool is_stated = !lacking.empty() && site.air_density_u;
  if (!lacking.empty() && !is_stated) {
    findings.add(
        finding::air_exact,
        fmt::format("These values have no uncertainty, and are taken as exact: the air's{}.",
                    lacking.substr(1)));
  }
  std::vector<AirError> errors = is_stated ? stated_error(*site.air_density_u, site, findings)
                                           : air_density_errors(climate, u, air.formula);
  for (AirError& error : rounding_errors(air)) errors.push_back(std::move(error));
  return {temperature, density, std::move(errors)};
}

TypedAir completed_air(TypedAir typed, std::span<const StationSpec> stations,
                       const std::vector<ClimateValues>& values) {
  typed.temperature =
      combine(stations, values, &ClimateValues::temperature, &SensorCorrections::temperature);
  typed.pressure =
      combine(stations, values, &ClimateValues::pressure, &SensorCorrections::pressure);
  typed.humidity =
      combine(stations, values, &ClimateValues::humidity, &SensorCorrections::humidity);
  typed.dew_point =
      combine(stations, values, &ClimateValues::dew_point, &SensorCorrections::dew_point);
  if (typed.dew_point) typed.humidity.reset();
  if (const auto co2 = combine(stations, values, &ClimateValues::co2, &SensorCorrections::co2))
    typed.co2 = co2;
  return typed;
}

TypedAir air_at(const TypedAir& typed, std::span<const StationSpec> stations,
                const RunRecord& record, int session, Instant time) {
  TypedAir air;
  for (const bool all : {false, true}) {
    std::vector<ClimateValues> values;
    std::vector<ClimateValues> digits;
    for (const StationSpec& station : stations) {
      const auto raw = record.climate_at(station.name, session, time, all);
      values.push_back(station.corrected(raw.value_or(ClimateValues{})));
      digits.push_back(raw ? station.used_digits(*raw, record.digits.at({station.name, session}))
                           : ClimateValues{});
    }
    air = completed_air(typed, stations, values);
    air.digits = digits_of_mean(values, digits);
    if (air.climate()) break;
  }
  return air;
}

TypedAir measured_air(const TypedAir& typed, std::span<const StationSpec> stations,
                      const RunRecord& record, int session, Instant time) {
  TypedAir air = air_at(typed, stations, record, session, time);
  if (air.climate()) return air;
  throw std::runtime_error(
      fmt::format("run {} has readings for which no climate was recorded", record.id));
}

}  // namespace borda
