#pragma once

#include <optional>
#include <string>

#include "core/time.h"

namespace borda {

/// The next `22:00` after `now`, `2027-01-05 22:00`, or `+90 min` from now. Seconds are optional.
/// Times are local unless they end in Z. Nothing for other text, or a date that the calendar lacks.
[[nodiscard]] std::optional<UtcTime> parse_moment(const std::string& text, UtcTime now);

}  // namespace borda
