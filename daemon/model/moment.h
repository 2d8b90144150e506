#pragma once

#include <chrono>
#include <optional>
#include <variant>

#include "core/time.h"

namespace borda {

/// A time on the clock, in the machine's zone or in UTC. Without a day, it is the next such time.
struct ClockTime {
  std::optional<std::chrono::year_month_day> day;
  std::chrono::seconds since_midnight{};
  bool utc = false;
};

/// A moment as people give it: so long from now, or by the clock.
using Moment = std::variant<Duration, ClockTime>;

[[nodiscard]] UtcTime resolve(const Moment& moment, UtcTime now);

}  // namespace borda
