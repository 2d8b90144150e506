#pragma once

#include <map>
#include <optional>
#include <string_view>

#include "daemon/input/field.h"
#include "daemon/input/sources.h"
#include "daemon/model/scheme.h"
#include "daemon/model/track.h"

namespace borda {

/// A moment as a logbook or a logger gives it.
struct CalendarTime {
  Duration since_1970{};
  bool is_utc = false;  ///< Or else it is by the local clock, whose zone is not written.

  /// What is not written counts as zero.
  [[nodiscard]] static CalendarTime of(const WrittenTime& written);
};

/// The air as a logger has recorded it, with the logger's certificates.
class AirLog {
 public:
  /// `air` has the key `log`. Throws InputError.
  AirLog(const Mapping& air, Sources& sources);

  /// Removes from `air` whatever the log gives in its place.
  void supersede(TypedAir& air) const;

  /// `typed`, completed by the log's values at that time. Nothing, and an error at `where`, if the
  /// log does not cover it.
  [[nodiscard]] std::optional<TypedAir> at(TypedAir typed, CalendarTime time,
                                           const Field& where) const;

 private:
  /// By the clock of the log.
  [[nodiscard]] Duration own_time(CalendarTime time, const Field& where) const;
  [[nodiscard]] std::optional<Uncertain<double>> value_at(std::string_view key, Duration time,
                                                          const Field& where) const;

  Sources& sources_;
  std::string name_;
  bool is_utc_ = false;
  std::map<std::string_view, Track> tracks_;   ///< By the keys of `air`. None is empty.
  std::map<std::string_view, double> digits_;  ///< In base units.
  SensorCorrections corrections_;
};

}  // namespace borda
