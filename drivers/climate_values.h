#pragma once

#include <array>
#include <optional>
#include <set>
#include <string_view>

#include "core/quantity.h"
#include "core/units.h"

namespace borda {

/// What a climate sensor can give.
enum class Channel { temperature, pressure, humidity, dew_point, co2, resistance };
using Channels = std::set<Channel>;

inline constexpr std::array<std::string_view, 6> channel_names{
    "temperature", "pressure", "humidity", "dew_point", "co2", "resistance"};

[[nodiscard]] constexpr std::string_view name_of(Channel channel) {
  return channel_names.at(static_cast<std::size_t>(channel));
}
[[nodiscard]] Dimension dimension_of(Channel channel);
/// The unit in which people expect it: °C, hPa, %, ppm or ohm.
[[nodiscard]] std::string_view usual_unit(Channel channel);

/// One sample of a station.
struct ClimateValues {
  std::optional<Temperature> temperature;
  std::optional<Pressure> pressure;
  std::optional<Fraction> humidity;
  std::optional<Temperature> dew_point;
  std::optional<Fraction> co2;
  std::optional<Resistance> resistance;  ///< Of a thermometer.

  /// Calls `use` with each channel and the pointer to its member.
  template <class Use>
  static void for_each(Use use) {
    use(Channel::temperature, &ClimateValues::temperature);
    use(Channel::pressure, &ClimateValues::pressure);
    use(Channel::humidity, &ClimateValues::humidity);
    use(Channel::dew_point, &ClimateValues::dew_point);
    use(Channel::co2, &ClimateValues::co2);
    use(Channel::resistance, &ClimateValues::resistance);
  }

  /// Those that have a value.
  [[nodiscard]] Channels channels() const;
  /// False, and no change, if the channel has a value already or the unit does not fit it.
  bool store(Channel channel, double number, std::string_view unit);
  [[nodiscard]] std::optional<double> number(Channel channel, std::string_view unit) const;

  /// Without the values of other channels.
  [[nodiscard]] ClimateValues only(const Channels& wanted) const;

  /// Takes each of the other's values that it lacks, or that is smaller. False if there is none.
  bool take_smaller(const ClimateValues& other);

  /// By limits of our own, no room is like this; a line that has lost a digit or a letter of its
  /// unit can be.
  [[nodiscard]] bool is_impossible() const;
};

/// Stars or dashes in place of digits, as in `***.*` and `---.-`.
[[nodiscard]] bool is_missing_value(std::string_view number);

/// What a station shows.
struct ShownClimate {
  ClimateValues values;  ///< Uncorrected.
  /// The size of each value's last digit. A binary floating-point number has none.
  ClimateValues digits;
  Channels missing;  ///< Those for which it shows that it has no value.

  /// Takes a value as it is printed. False, and no change, unless it is a number or a missing
  /// value, the unit fits, and the channel is new.
  bool read(Channel channel, std::string_view number, std::string_view unit);
  /// The same for a multiple of `digit`, which is in that unit.
  bool store(Channel channel, double number, double digit, std::string_view unit);
};

}  // namespace borda
