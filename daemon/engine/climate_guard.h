#pragma once

#include <deque>
#include <optional>
#include <string>

#include "core/air.h"
#include "core/oiml.h"
#include "core/time.h"

namespace borda {

/// Decides from the room's climate whether weighing may go on.
///
/// It trips as soon as a value leaves its band, or differs by more than its limit from any value
/// within that limit's window. It resets only when the climate has stayed well inside for `hold`:
/// within the middle 90 % of each band and 80 % of each limit of change.
class ClimateGuard {
 public:
  ClimateGuard(ClimateLimits limits, Duration hold) : limits_(limits), hold_(hold) {}

  /// `time` is by the run's clock.
  void observe(Duration time, const Climate& climate);
  /// A time in which nobody looked does not count towards `hold`.
  void note_gap() { good_since_.reset(); }

  /// Why weighing must wait, if it must.
  [[nodiscard]] const std::optional<std::string>& objection() const { return objection_; }

 private:
  struct Sample {
    Duration time;
    Climate climate;
  };
  [[nodiscard]] std::optional<std::string> violation(const Sample& now, bool strictly) const;

  ClimateLimits limits_;
  Duration hold_;
  std::deque<Sample> history_;  ///< At most one a minute, for 12 hours.
  std::optional<std::string> objection_;
  std::optional<Duration> good_since_;
};

}  // namespace borda
