#include "daemon/model/station.h"

#include <fmt/core.h>

#include "daemon/text/numbers.h"

namespace borda {
namespace {

/// The temperature at which the air's vapour would saturate it.
Temperature dew_point_of(Climate air) {
  const Fraction humidity = air.humidity;
  Temperature low = -80 * units::celsius;
  Temperature high = air.temperature;
  for (int i = 0; i < 40; ++i) {
    air.dew_point = (low + high) / 2;
    (relative_humidity(air) < humidity ? low : high) = *air.dew_point;
  }
  return low;
}

}  // namespace

ClimateValues StationSpec::used(const ClimateValues& raw) const {
  ClimateValues values = raw;
  if (thermometer && raw.resistance)
    values.temperature = temperature_at(*thermometer, *raw.resistance);
  return values.only(measures);
}

ClimateValues StationSpec::corrected(const ClimateValues& raw) const {
  ClimateValues values = used(raw);
  corrections.for_each([&](Channel /*channel*/, auto member, const auto& calibration) {
    if (auto& value = values.*member) *value += calibration.correction(*value);
  });
  return values;
}

ClimateValues StationSpec::used_digits(const ClimateValues& raw, ClimateValues digits) const {
  if (thermometer && raw.resistance && digits.resistance) {
    digits.temperature = abs(temperature_at(*thermometer, *raw.resistance + *digits.resistance) -
                             temperature_at(*thermometer, *raw.resistance));
  }
  return digits.only(used(raw).channels());
}

ClimateValues StationSpec::shown_in(const Climate& truth) const {
  ClimateValues values{truth.temperature, truth.pressure, truth.humidity, {}, truth.co2};
  if (measures.contains(Channel::dew_point)) values.dew_point = dew_point_of(truth);
  corrections.for_each([&](Channel channel, auto member, const auto& calibration) {
    auto& value = values.*member;
    // A profile's or a model's lines hold what they hold, used or not.
    if (!measures.contains(channel) && !connection.profile && connection.driver != "vaisala-modbus")
      value.reset();
    if (!value) return;
    const auto wanted = *value;
    for (int i = 0; i < 8; ++i) value = wanted - calibration.correction(*value);
  });
  if (thermometer && values.temperature)
    values.resistance = resistance_at(*thermometer, *values.temperature);
  return values;
}

ClimateValues coarse_digits(ClimateValues digits) {
  const ClimateValues fine{0.003 * units::kelvin, 1.5 * units::pa, 0.15 * units::percent,
                           0.03 * units::kelvin, 25 * units::ppm};
  ClimateValues::for_each([&](Channel /*channel*/, auto member) {
    if (!(fine.*member) || digits.*member <= fine.*member) (digits.*member).reset();
  });
  return digits;
}

std::string describe_digits(const ClimateValues& digits) {
  std::vector<std::string> each;
  for (const Channel channel : digits.channels()) {
    const std::string_view unit = usual_unit(channel);
    each.push_back(
        fmt::format("{:.3g} {}", digits.number(channel, unit).value(), unit == "°C" ? "K" : unit));
  }
  return list_of(each);
}

std::optional<Climate> mean_climate(const std::vector<ClimateValues>& values) {
  ClimateValues mean;
  ClimateValues::for_each(
      [&]<class Q>(Channel /*channel*/, std::optional<Q> ClimateValues::*member) {
        Q sum;
        int count = 0;
        for (const ClimateValues& one : values) {
          sum += (one.*member).value_or(Q{});
          count += one.*member ? 1 : 0;
        }
        if (count > 0) mean.*member = sum / count;
      });
  if (!mean.temperature || !mean.pressure || !(mean.humidity || mean.dew_point))
    return std::nullopt;
  Climate climate{*mean.temperature, *mean.pressure, mean.humidity.value_or(Fraction{}),
                  mean.co2.value_or(standard_co2), mean.dew_point};
  climate.humidity = relative_humidity(climate);
  return climate;
}

}  // namespace borda
