#pragma once

#include <chrono>
#include <optional>
#include <string_view>
#include <variant>

#include "core/time.h"
#include "daemon/text/quantity_text.h"

namespace borda {

/// How `03/04/2027` is to be read.
enum class DateOrder { day_first, month_first };

/// A date, a time of day or both, as far as they are written.
struct WrittenTime {
  std::optional<std::chrono::sys_days> day;
  std::optional<Duration> since_midnight;
  std::optional<std::chrono::minutes> zone;  ///< Ahead of UTC.
  std::optional<DateOrder> shown_order;      ///< Where the numbers allow only one.
};

/// Parses `2027-03-31`, `31.03.2027`, `31 Mar 2027`, `March 31, 2027` or `31/03/2027`, and after it
/// or alone `14:05`, `14:05:30.5` or `2:05 PM`, with `Z`, `UTC` or `+02:00`. Without an `order`,
/// `03/04/2027` is refused as ambiguous.
[[nodiscard]] std::variant<WrittenTime, Misread> parse_written_time(
    std::string_view text, std::optional<DateOrder> order = std::nullopt);

/// "2027-03-31 14:05:30+02:00", or those parts of it that there are.
[[nodiscard]] std::string format_written_time(const WrittenTime& time);

/// A spreadsheet's number for a date and a time, to the millisecond. `origin` is its day 0.
[[nodiscard]] WrittenTime time_of_serial(double days, std::chrono::sys_days origin);

}  // namespace borda
