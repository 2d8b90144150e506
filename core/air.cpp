#include "core/air.h"

#include <array>
#include <cmath>

namespace borda {
namespace {

struct FormulaConstants {
  std::string_view name;
  double gas_constant;      // J/(mol K)
  double molar_mass_air;    // g/mol, dry and with 400 ppm of CO2
  double molar_mass_water;  // g/mol
  double relative_u;
};

const FormulaConstants& constants_of(AirFormula formula) {
  static constexpr std::array<FormulaConstants, 3> all{{
      {"CIPM-2007", 8.314472, 28.96546, 18.01528, 2.2e-5},
      {"CIPM-81/91", 8.314510, 28.9635, 18.0152, 1e-4},
      {"simplified", 0, 0, 0, 2.4e-4},
  }};
  return all.at(static_cast<std::size_t>(formula));
}

/// The mole fraction of water in air that is saturated at this temperature.
double saturated_vapour(Temperature temperature, Pressure pressure) {
  const double t = temperature.in(units::celsius);
  const double kelvin = t + 273.15;
  const double p = pressure.in(units::pa);
  const double saturation = std::exp(1.2378847e-5 * kelvin * kelvin - 1.9121316e-2 * kelvin +
                                     33.93711047 - 6.3431645e3 / kelvin);
  return (1.00062 + 3.14e-8 * p + 5.6e-7 * t * t) * saturation / p;
}

}  // namespace

std::string_view name_of(AirFormula formula) {
  return constants_of(formula).name;
}

Fraction relative_humidity(const Climate& climate) {
  if (!climate.dew_point) return climate.humidity;
  return saturated_vapour(*climate.dew_point, climate.pressure) /
         saturated_vapour(climate.temperature, climate.pressure) * units::one;
}

Density air_density(const Climate& climate, AirFormula formula) {
  const double t = climate.temperature.in(units::celsius);
  const double kelvin = t + 273.15;
  const double p = climate.pressure.in(units::pa);
  const double humidity = relative_humidity(climate).in(units::one);
  if (formula == AirFormula::simplified) {
    return (0.0034848 * p - 0.9 * humidity * std::exp(0.061 * t)) / kelvin * units::kg_m3;
  }

  const FormulaConstants& constants = constants_of(formula);
  const double vapour = humidity * saturated_vapour(climate.temperature, climate.pressure);
  const double first_order = 1.58123e-6 - 2.9331e-8 * t + 1.1043e-10 * t * t +
                             (5.707e-6 - 2.051e-8 * t) * vapour +
                             (1.9898e-4 - 2.376e-6 * t) * vapour * vapour;
  const double second_order = 1.83e-11 - 0.765e-8 * vapour * vapour;
  const double ratio = p / kelvin;
  const double compressibility = 1 - ratio * first_order + ratio * ratio * second_order;
  const double molar_mass =
      constants.molar_mass_air + 12.011 * (climate.co2 - standard_co2).in(units::one);
  return p * molar_mass * 1e-3 / (compressibility * constants.gas_constant * kelvin) *
         (1 - vapour * (1 - constants.molar_mass_water / molar_mass)) * units::kg_m3;
}

bool within_range(const Climate& climate, AirFormula formula) {
  // CIPM-2007 is stated for 600 to 1100 hPa and 15 to 27 °C. The simplified formula also needs a
  // humidity from 20 to 80 %.
  const Fraction off_centre = abs(relative_humidity(climate) - 50 * units::percent);
  return climate.pressure >= 600 * units::hpa && climate.pressure <= 1100 * units::hpa &&
         climate.temperature >= 15 * units::celsius && climate.temperature <= 27 * units::celsius &&
         (formula != AirFormula::simplified || off_centre <= 30.000001 * units::percent);
}

Pressure standard_pressure_at(Length altitude) {
  return 101325 * std::pow(1 - 2.25577e-5 * altitude.in(100 * units::cm), 5.25588) * units::pa;
}

Uncertain<Density> air_density_at(Length altitude) {
  const double metres = altitude.in(units::cm) / 100;
  const Density density = 1.2 * std::exp(-1.2 / 101325 * 9.81 * metres) * units::kg_m3;
  return {density, 0.012 * density};
}

std::vector<AirError> air_density_errors(const Climate& climate, const Climate& u,
                                         AirFormula formula) {
  // A central difference over ±u is the numerical sensitivity of GUM 5.1.3, note 2.
  const auto effect = [&](auto shift) {
    Climate high = climate;
    Climate low = climate;
    shift(high, 1.0);
    shift(low, -1.0);
    return (air_density(high, formula) - air_density(low, formula)) / 2;
  };
  const auto of = [&](auto Climate::*member) {
    return effect([&](Climate& one, double sign) { one.*member += sign * (u.*member); });
  };
  const auto shift_dew_point = [&](Climate& one, double sign) {
    *one.dew_point += sign * u.dew_point.value_or(Temperature{});
  };
  return {{"temperature", of(&Climate::temperature)},
          {"pressure", of(&Climate::pressure)},
          {"humidity", climate.dew_point ? effect(shift_dew_point) : of(&Climate::humidity)},
          {"co2", of(&Climate::co2)},
          {"formula", constants_of(formula).relative_u * air_density(climate, formula)}};
}

std::vector<AirError> air_rounding_errors(const Climate& climate, const Climate& digits,
                                          AirFormula formula) {
  const double share = 1 / std::sqrt(12.0);
  const Temperature of_dew_point = digits.dew_point.value_or(Temperature{});
  std::vector<AirError> errors =
      air_density_errors(climate,
                         {share * digits.temperature, share * digits.pressure,
                          share * digits.humidity, share * digits.co2, share * of_dew_point},
                         formula);
  const auto count = [](auto value, auto digit) {
    return digit.base() > 0 ? std::llround(value.base() / digit.base()) : 0;
  };
  const std::array indications{count(climate.temperature, digits.temperature),
                               count(climate.pressure, digits.pressure),
                               climate.dew_point ? count(*climate.dew_point, of_dew_point)
                                                 : count(climate.humidity, digits.humidity),
                               count(climate.co2, digits.co2)};
  errors.resize(indications.size());
  for (std::size_t i = 0; i < errors.size(); ++i) {
    errors[i].name += " at " + std::to_string(indications.at(i));
    errors[i].source = Source::air_rounding;
  }
  std::erase_if(errors, [](const AirError& error) { return error.effect == Density{}; });
  return errors;
}

Density density_u(const Air& air) {
  double variance = 0;
  for (const AirError& error : air.errors) variance += std::pow(error.effect.in(units::kg_m3), 2);
  return std::sqrt(variance) * units::kg_m3;
}

}  // namespace borda
