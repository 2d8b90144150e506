#pragma once

#include <string>
#include <vector>

#include "core/quantity.h"
#include "core/time.h"

/// Numbers and times as people read them. None of this depends on the locale.
namespace borda {

/// A round value in its handiest unit: "1 kg", "1011 g", "500 mg".
[[nodiscard]] std::string format_nominal(Mass mass);

/// The decimals of a milligram that show `u` to two significant figures.
[[nodiscard]] int decimals_for(Mass u);

/// Milligrams to a number of decimals, without the unit: "0.0350". Never "-0.0000".
[[nodiscard]] std::string format_mg(Mass mass, int decimals);
/// The same with a sign: "+0.0350".
[[nodiscard]] std::string format_signed_mg(Mass mass, int decimals);

/// To two figures for a sentence, with the unit: "0.9 mg", "0.014 mg", "360 mg".
[[nodiscard]] std::string format_roughly(Mass mass);
/// The same with a sign: "+0.9 mg".
[[nodiscard]] std::string format_signed_roughly(Mass mass);

/// "35 s", "12 min 30 s", "11 h 05 min".
[[nodiscard]] std::string format_duration(Duration duration);

/// "2026-12-18T17:00:00.123456Z"
[[nodiscard]] std::string format_utc(UtcTime time);

/// "2026-12-18"
[[nodiscard]] std::string format_date(UtcTime time);

/// The day on the machine's calendar, in its own time zone.
[[nodiscard]] std::chrono::sys_days local_day(UtcTime time);

/// "2026-12-18 17:00", in UTC.
[[nodiscard]] std::string format_minute(UtcTime time);

/// In the machine's time zone: "Sat 05:12".
[[nodiscard]] std::string format_clock(UtcTime time);

/// "1 cycle", "6 cycles".
[[nodiscard]] std::string count_of(std::size_t count, std::string_view noun);

/// "K1, K2", and beyond eight names "... and 3 more".
[[nodiscard]] std::string list_of(const std::vector<std::string>& names);

/// For a timetable: "11:05".
[[nodiscard]] std::string hours_and_minutes(Duration duration);

}  // namespace borda
