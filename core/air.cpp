#include "core/air.h"

#include <cmath>

namespace borda {

Density air_density(const Climate& climate) {
  constexpr double gas_constant = 8.314472;         // J/(mol K)
  constexpr double molar_mass_water = 18.01528e-3;  // kg/mol
  const double t = climate.temperature.in(units::celsius);
  const double kelvin = t + 273.15;
  const double p = climate.pressure.in(units::pa);

  const double saturation = std::exp(1.2378847e-5 * kelvin * kelvin - 1.9121316e-2 * kelvin +
                                     33.93711047 - 6.3431645e3 / kelvin);
  const double enhancement = 1.00062 + 3.14e-8 * p + 5.6e-7 * t * t;
  const double vapour = climate.humidity.in(units::one)*enhancement * saturation / p;

  const double first_order = 1.58123e-6 - 2.9331e-8 * t + 1.1043e-10 * t * t +
                             (5.707e-6 - 2.051e-8 * t) * vapour +
                             (1.9898e-4 - 2.376e-6 * t) * vapour * vapour;
  const double second_order = 1.83e-11 - 0.765e-8 * vapour * vapour;
  const double ratio = p / kelvin;
  const double compressibility = 1 - ratio * first_order + ratio * ratio * second_order;

  const double molar_mass = (28.96546 + 12.011 * (climate.co2.in(units::one)-0.0004)) * 1e-3;
  return p * molar_mass / (compressibility * gas_constant * kelvin) *
         (1 - vapour * (1 - molar_mass_water / molar_mass)) * units::kg_m3;
}

bool within_cipm_range(const Climate& climate) {
  return climate.pressure >= 600 * units::hpa && climate.pressure <= 1100 * units::hpa &&
         climate.temperature >= 15 * units::celsius && climate.temperature <= 27 * units::celsius;
}

std::vector<AirError> air_density_errors(const Climate& climate, const Climate& u) {
  // A central difference over ±u is the numerical sensitivity of GUM 5.1.3, note 2.
  const auto effect = [&](auto Climate::*member) {
    Climate high = climate;
    Climate low = climate;
    high.*member += u.*member;
    low.*member -= u.*member;
    return (air_density(high) - air_density(low)) / 2;
  };
  return {{"temperature", effect(&Climate::temperature)},
          {"pressure", effect(&Climate::pressure)},
          {"humidity", effect(&Climate::humidity)},
          {"co2", effect(&Climate::co2)},
          {"formula", 2.2e-5 * air_density(climate)}};
}

Density density_u(const Air& air) {
  double variance = 0;
  for (const AirError& error : air.errors) variance += std::pow(error.effect.in(units::kg_m3), 2);
  return std::sqrt(variance) * units::kg_m3;
}

}  // namespace borda
