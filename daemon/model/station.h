#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "core/air.h"
#include "core/sensor.h"
#include "drivers/registry.h"

namespace borda {

struct SensorCorrections {
  Calibration<Temperature> temperature;
  Calibration<Pressure> pressure;
  Calibration<Fraction> humidity;
  Calibration<Temperature> dew_point;
  Calibration<Fraction> co2;

  /// Calls `use` with each channel, its member of ClimateValues and its calibration.
  template <class Use>
  void for_each(Use use) const {
    use(Channel::temperature, &ClimateValues::temperature, temperature);
    use(Channel::pressure, &ClimateValues::pressure, pressure);
    use(Channel::humidity, &ClimateValues::humidity, humidity);
    use(Channel::dew_point, &ClimateValues::dew_point, dew_point);
    use(Channel::co2, &ClimateValues::co2, co2);
  }
};

/// A climate sensor as the lab file describes it.
struct StationSpec {
  std::string name;
  Connection connection;
  Duration interval{};
  /// Those of its values that are used.
  Channels measures{Channel::temperature, Channel::pressure, Channel::humidity};
  SensorCorrections corrections;
  std::optional<Thermometer> thermometer;  ///< Makes a temperature of its resistance.
  std::optional<Duration> stale_after;
  std::optional<std::chrono::sys_days> calibrated_until;

  /// The age at which a sample no longer describes the room.
  [[nodiscard]] Duration longest_age() const {
    return stale_after.value_or(std::max<Duration>(4 * interval, std::chrono::seconds(3)));
  }

  /// The values of a sample that are used, before and after the certificates' corrections.
  [[nodiscard]] ClimateValues used(const ClimateValues& raw) const;
  [[nodiscard]] ClimateValues corrected(const ClimateValues& raw) const;
  /// The last digits of the values that are used, from those of a sample.
  [[nodiscard]] ClimateValues used_digits(const ClimateValues& raw, ClimateValues digits) const;
  /// What it shows in that air, if its certificates are right.
  [[nodiscard]] ClimateValues shown_in(const Climate& truth) const;
};

/// Those of a station's last digits that are worth more than about 10⁻⁵ of the air's density, which
/// is half the uncertainty of its formula.
[[nodiscard]] ClimateValues coarse_digits(ClimateValues digits);
/// "0.1 K, 0.1 hPa"
[[nodiscard]] std::string describe_digits(const ClimateValues& digits);

/// Each quantity averaged over the values that have it. A dew point takes the place of a humidity.
/// Nothing if they are not enough for a density.
[[nodiscard]] std::optional<Climate> mean_climate(const std::vector<ClimateValues>& values);

}  // namespace borda
