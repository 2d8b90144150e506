#include "core/sensor.h"

#include <cmath>

namespace borda {
namespace {
constexpr double ice_point_k = 273.15;
}

Temperature temperature_at(const Thermometer& thermometer, Resistance resistance) {
  if (const auto* platinum = std::get_if<PlatinumThermometer>(&thermometer)) {
    const auto& [r0, a, b] = *platinum;
    const double rise = resistance.in(r0)-1;
    return 2 * rise / (a + std::sqrt(a * a + 4 * b * rise)) * units::celsius;
  }
  const auto& [a, b, c] = std::get<Thermistor>(thermometer);
  const double x = std::log(resistance.in(units::ohm));
  return (1 / (a + b * x + c * x * x * x) - ice_point_k) * units::celsius;
}

Resistance resistance_at(const Thermometer& thermometer, Temperature temperature) {
  const double t = temperature.in(units::celsius);
  if (const auto* platinum = std::get_if<PlatinumThermometer>(&thermometer)) {
    return platinum->r0 * (1 + platinum->a * t + platinum->b * t * t);
  }
  const auto& [a, b, c] = std::get<Thermistor>(thermometer);
  double x = 0;
  // Newton's method, which has long converged after 20 steps.
  for (int i = 0; i < 20; ++i)
    x -= (a + b * x + c * x * x * x - 1 / (t + ice_point_k)) / (b + 3 * c * x * x);
  return std::exp(x) * units::ohm;
}

}  // namespace borda
