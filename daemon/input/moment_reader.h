#pragma once

#include <optional>
#include <string>

#include "daemon/model/moment.h"

namespace borda {

/// `22:00`, `2027-01-05 22:00` or `+90 min`. Seconds are optional. Times are local unless they end
/// in Z. Nothing for other text, or a date that the calendar lacks.
[[nodiscard]] std::optional<Moment> parse_moment(const std::string& text);

}  // namespace borda
