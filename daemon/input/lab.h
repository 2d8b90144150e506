#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "core/problem.h"
#include "daemon/input/diagnostics.h"
#include "drivers/instrument.h"

/// A laboratory as its file describes it. docs/files.md explains each key.
namespace borda {

/// How an instrument is reached.
struct Connection {
  std::string driver;
  Endpoint endpoint;
  InstrumentSettings settings;
};

struct ComparatorSpec {
  std::string name;
  std::optional<Connection> connection;  ///< Not needed for typed-in data.
  std::optional<Mass> capacity;
  /// How far loads may differ unless the operator changes its built-in weights.
  std::optional<Mass> weighing_range;
  ComparatorModel model;
};

struct ExchangerSpec {
  std::string name;
  Connection connection;
  std::optional<std::string> via;  ///< The comparator whose line it shares.
  int positions = 0;
  std::optional<Duration> move_time;  ///< From one load on the pan to the next. For estimates only.
};

/// What a sensor's certificate says to add to its indication.
struct SensorCorrections {
  std::optional<Uncertain<Temperature>> temperature;
  std::optional<Uncertain<Pressure>> pressure;
  std::optional<Uncertain<Fraction>> humidity;
};

/// Which of a station's values are used.
struct ClimateSelection {
  bool temperature = true;
  bool pressure = true;
  bool humidity = true;
};

struct StationSpec {
  std::string name;
  Connection connection;
  Duration interval{};
  SensorCorrections corrections;
  ClimateSelection measures;
  std::optional<Duration> stale_after;

  /// The age at which a sample no longer describes the room.
  [[nodiscard]] Duration longest_age() const {
    return stale_after.value_or(std::max<Duration>(4 * interval, std::chrono::seconds(3)));
  }

  /// The values of a sample that are used, with the certificates' corrections added.
  [[nodiscard]] ClimateValues corrected(const ClimateValues& raw) const;
};

struct PressureControllerSpec {
  std::string name;
  Connection connection;
  Band<Pressure> limits;  ///< What the chamber and all in it can bear.
  Pressure slew_per_minute;
};

struct Site {
  std::string name;
  Gravity gravity;
  std::optional<Density> air_density_u;
  std::optional<double> air_correlation;
  std::optional<double> reference_correlation;
};

struct Lab {
  Site site;
  std::vector<ComparatorSpec> comparators;
  std::vector<ExchangerSpec> exchangers;
  std::vector<StationSpec> stations;
  std::vector<PressureControllerSpec> pressure_controllers;
  std::vector<Weight> weights;
  std::vector<Correlation> correlations;  ///< Between the certified values of `weights`.
};

/// Each quantity averaged over the values that have it. Nothing if one is in none.
[[nodiscard]] std::optional<Climate> mean_climate(const std::vector<ClimateValues>& values);

/// The weights' names, joined as in "K1 + K2".
[[nodiscard]] std::string name_of(const Load& load, const Lab& lab);

}  // namespace borda
