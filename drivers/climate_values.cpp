#include "drivers/climate_values.h"

#include <string>
#include <type_traits>

namespace borda {
namespace {

template <class Q>
bool outside(std::optional<Q> value, Q low, Q high) {
  return value && !(*value >= low && *value <= high);
}

}  // namespace

Dimension dimension_of(Channel channel) {
  using enum Dimension;
  constexpr std::array all{temperature, pressure, fraction, temperature, fraction, resistance};
  return all.at(static_cast<std::size_t>(channel));
}

std::string_view usual_unit(Channel channel) {
  constexpr std::array<std::string_view, 6> all{"°C", "hPa", "%", "°C", "ppm", "ohm"};
  return all.at(static_cast<std::size_t>(channel));
}

Channels ClimateValues::channels() const {
  Channels found;
  for_each([&](Channel channel, auto member) {
    if (this->*member) found.insert(channel);
  });
  return found;
}

bool ClimateValues::store(Channel channel, double number, std::string_view unit) {
  std::string symbol(unit);
  if (symbol.starts_with('\xB0')) symbol.front() = '\'';  // The degree sign of Latin-1.
  const auto scale = find_unit(dimension_of(channel), symbol);
  if (!scale || channels().contains(channel)) return false;
  for_each([&]<class Q>(Channel one, std::optional<Q> ClimateValues::*member) {
    if (one == channel) this->*member = Q::from_base(scale->to_base(number));
  });
  return true;
}

std::optional<double> ClimateValues::number(Channel channel, std::string_view unit) const {
  std::optional<double> found;
  const auto scale = find_unit(dimension_of(channel), unit);
  for_each([&](Channel one, auto member) {
    if (one == channel && scale && this->*member) found = scale->from_base((this->*member)->base());
  });
  return found;
}

bool ClimateValues::is_impossible() const {
  return outside(temperature, 0 * units::celsius, 50 * units::celsius) ||
         outside(pressure, 200 * units::hpa, 2000 * units::hpa) ||
         outside(humidity, 0 * units::percent, 100 * units::percent) ||
         outside(dew_point, -80 * units::celsius, 50 * units::celsius) ||
         outside(co2, 0 * units::ppm, 20000 * units::ppm);
}

}  // namespace borda
