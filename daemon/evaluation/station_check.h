#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "daemon/model/scheme.h"

namespace borda {

/// A time for which one value of one station cannot be taken at its word.
struct AirDoubt {
  enum class Cause { jumped, frozen, disagrees, unusual };
  enum class Handling {
    set_aside,  ///< Another station gives the value.
    tolerated,  ///< It is used, and the result says what that could cost.
    blocking,   ///< Nothing may be weighed.
  };

  std::size_t station = 0;
  Channel channel = Channel::temperature;
  Cause cause = Cause::jumped;
  Handling handling = Handling::tolerated;
  Duration from{};  ///< By the run's clock.
  std::optional<Duration> until;
  Density size;      ///< By how much it may have put the air's density off.
  std::string text;  ///< A clause: "the temperature of ptu jumped by 20 K".

  [[nodiscard]] bool covers(Duration age) const { return age >= from && (!until || age < *until); }
};

/// Holds a run's climate samples against each other, against what air can do, and against the
/// site's usual air. The engine and the evaluation both feed it from the journal, and so come to
/// the same doubts. docs/watch.md states the rules.
class StationCheck {
 public:
  /// The scheme outlives it.
  explicit StationCheck(const Scheme& scheme);

  /// What earlier runs have found. The site's `altitude` takes the place of their pressure.
  void set_usual(const ClimateValues& usual);
  /// Takes each sample in order, with its certificate's corrections.
  void observe(std::size_t station, Duration age, const ClimateValues& values);

  /// In the order in which they arose. Those without an end still stand.
  [[nodiscard]] const std::vector<AirDoubt>& doubts() const { return doubts_; }
  /// Null if there is none now.
  [[nodiscard]] const AirDoubt* standing(std::size_t station, Channel channel) const;

 private:
  /// Temperature, pressure, humidity and dew point.
  static constexpr std::size_t channels = 4;

  /// One value of one station through time, in its quantity's base unit.
  struct Track {
    std::optional<double> value;
    Duration sampled{};
    double last_change = 0;  ///< From the sample before.
    double offset = 0;       ///< The sum of its jumps.
    double before_jump = 0;
    Duration jumped{};
    Duration still_since{};
    Duration longest_still{};
    double least = 0;
    double most = 0;
    double digit = 0;
    std::optional<std::size_t> doubt;
  };

  void follow(Track& track, std::size_t channel, Duration age, double value) const;
  [[nodiscard]] bool is_frozen(std::size_t station, std::size_t channel) const;
  [[nodiscard]] double limit_between(std::size_t a, std::size_t b, std::size_t channel) const;
  [[nodiscard]] double gap_between(std::size_t a, std::size_t b, std::size_t channel) const;
  [[nodiscard]] std::optional<AirDoubt> own_trouble(std::size_t station, std::size_t channel) const;
  [[nodiscard]] std::optional<AirDoubt> quarrel(std::size_t station, std::size_t channel,
                                                const std::vector<std::size_t>& sound) const;
  void judge(std::size_t channel, Duration age);
  void record(std::size_t station, std::size_t channel, Duration age,
              std::optional<AirDoubt> doubt);

  const Scheme& scheme_;
  std::vector<std::array<Track, channels>> tracks_;
  std::array<std::optional<double>, channels> usual_;
  std::optional<Duration> pumped_;  ///< When the pressure of a chamber was last being changed.
  std::vector<AirDoubt> doubts_;
};

}  // namespace borda
