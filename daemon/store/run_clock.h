#pragma once

#include <optional>
#include <string>

#include "daemon/store/entry.h"

namespace borda {

/// The time since a run first began, on one scale through all its restarts. It follows the
/// monotonic clock, so a step of the calendar does not move it. Only the length of a gap with a
/// reboot in it is taken from the calendar, and never as less than nothing.
class RunClock {
 public:
  void apply(const Entry& entry);

  /// Of a moment in the latest session.
  [[nodiscard]] Duration age(Timestamp time) const { return time.monotonic - origin_; }

 private:
  std::string boot_;
  Instant origin_;
  std::optional<Timestamp> latest_;
};

}  // namespace borda
