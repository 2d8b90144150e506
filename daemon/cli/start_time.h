#pragma once

#include <string>

#include "core/time.h"

namespace borda::cli {

/// The moment that `--at` names: the next `22:00`, `2027-01-05 22:00`, or `+90 min` from now.
/// Seconds are optional. Times are local unless they end in Z. Throws UsageError, also for a date
/// in the past and for one that the calendar does not have.
[[nodiscard]] UtcTime parse_start_time(const std::string& text, UtcTime now);

}  // namespace borda::cli
