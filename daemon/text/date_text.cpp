#include "daemon/text/date_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "daemon/text/numbers.h"
#include "drivers/text.h"

namespace borda {
namespace {

constexpr std::string_view figures = "0123456789";

/// One to `most` digits.
std::optional<int> take_count(std::string_view& text, std::size_t most) {
  const std::size_t length = std::min(text.find_first_not_of(figures), text.size());
  if (length == 0 || length > most) return std::nullopt;
  const int count = std::stoi(std::string(text.substr(0, length)));
  text.remove_prefix(length);
  return count;
}

/// Takes what follows a time of day. Says whether that is all of the text.
bool take_zone(std::string_view text, WrittenTime& time) {
  text = trimmed(text);
  if (consume(text, "z") || consume(text, "utc") || consume(text, "gmt"))
    time.zone = std::chrono::minutes(0);
  const bool behind = consume(text, "-");
  if (!behind && !consume(text, "+")) return text.empty();
  const bool is_packed = text.size() == 4 && text.find(':') == std::string_view::npos;
  const auto first = take_count(text, is_packed ? 4 : 2);
  const auto second = consume(text, ":") ? take_count(text, 2) : 0;
  if (!first || !second) return false;
  const int minutes = is_packed ? *first / 100 * 60 + *first % 100 : *first * 60 + *second;
  time.zone = std::chrono::minutes(behind ? -minutes : minutes);
  return text.empty() && minutes <= 14 * 60;
}

bool take_time_of_day(std::string_view text, WrittenTime& time) {
  auto hour = take_count(text, 2);
  const auto minute = consume(text, ":") ? take_count(text, 2) : std::nullopt;
  const auto second = consume(text, ":") ? take_count(text, 2) : 0;
  if (!hour || !minute || !second || *hour > 23 || *minute > 59 || *second > 60) return false;
  double share = 0;
  if (consume(text, ".") || consume(text, ",")) {
    const std::string_view decimals = text.substr(0, text.find_first_not_of(figures));
    share = parse_decimal(fmt::format("0.{}0", decimals)).value_or(0);
    text.remove_prefix(decimals.size());
  }
  text = trimmed(text);
  const bool is_late = consume(text, "pm") || consume(text, "p.m.");
  if (is_late || consume(text, "am") || consume(text, "a.m.")) {
    if (*hour > 12) return false;
    hour = *hour % 12 + (is_late ? 12 : 0);
  }
  time.since_midnight = from_seconds(3600 * *hour + 60 * *minute + *second + share);
  return take_zone(text, time);
}

/// From its name in English, whole or cut short. 0 if it is none.
int month_named(std::string_view word) {
  constexpr std::array<std::string_view, 12> names{"january",   "february", "march",    "april",
                                                   "may",       "june",     "july",     "august",
                                                   "september", "october",  "november", "december"};
  const auto* found = std::ranges::find_if(
      names, [word](std::string_view name) { return word.size() >= 3 && name.starts_with(word); });
  return found == names.end() ? 0 : static_cast<int>(found - names.begin()) + 1;
}

struct DatePiece {
  int number = 0;
  std::size_t digits = 0;  ///< None for the name of a month.
};

std::vector<DatePiece> date_pieces(std::string_view text) {
  constexpr std::string_view marks = " ,./-";
  std::vector<DatePiece> pieces;
  while (!text.empty()) {
    std::string_view word = text.substr(0, text.find_first_of(marks));
    text.remove_prefix(std::min(text.find_first_not_of(marks, word.size()), text.size()));
    const std::size_t length = word.size();
    const auto number = take_count(word, 4);
    if (number ? !word.empty() : month_named(word) == 0) return {};
    pieces.push_back(number ? DatePiece{*number, length} : DatePiece{month_named(word)});
  }
  return pieces;
}

std::optional<std::chrono::sys_days> day_of(DatePiece year, int month, int day) {
  // A year of two digits is taken as POSIX takes it.
  if (year.digits == 2) year.number += year.number < 69 ? 2000 : 1900;
  const auto date = std::chrono::year(year.number) / month / day;
  if (year.number < 1900 || month > 12 || day > 31 || !date.ok()) return std::nullopt;
  return date;
}

/// Says whether the text has two readings.
bool take_date(std::string_view text, std::optional<DateOrder> order, WrittenTime& time) {
  const std::vector<DatePiece> pieces = date_pieces(text);
  if (pieces.size() != 3) return false;
  const DatePiece first = pieces[0];
  const DatePiece second = pieces[1];
  if (first.digits == 4) {
    time.day = day_of(first, second.number, pieces[2].number);
    return false;
  }
  const auto day_first = day_of(pieces[2], second.number, first.number);
  const auto month_first = day_of(pieces[2], first.number, second.number);
  if (first.digits == 0 || second.digits == 0 || text.find('.') != std::string_view::npos) {
    time.day = first.digits == 0 ? month_first : day_first;
  } else if (order) {
    time.day = order == DateOrder::day_first ? day_first : month_first;
  } else if (pieces[2].digits == 2 || (day_first && month_first && day_first != month_first)) {
    return true;  // In 26/03/27 even the year could be either.
  } else {
    time.day = day_first ? day_first : month_first;
    if (day_first != month_first)
      time.shown_order = day_first ? DateOrder::day_first : DateOrder::month_first;
  }
  return false;
}

}  // namespace

std::variant<WrittenTime, Misread> parse_written_time(std::string_view text,
                                                      std::optional<DateOrder> order) {
  const std::string lower = lower_case(trimmed(text));
  std::string_view date = lower;
  WrittenTime time;
  bool is_sound = !lower.empty();
  if (const std::size_t colon = date.find(':'); colon != std::string_view::npos && colon > 0) {
    const std::size_t start = date.find_last_not_of(figures, colon - 1) + 1;
    is_sound = take_time_of_day(date.substr(start), time);
    date = date.substr(0, start);
    if (date.ends_with('t')) date.remove_suffix(1);
  }
  if (is_sound && !date.empty() && take_date(date, order, time)) {
    return Misread{fmt::format("'{}' is ambiguous: the day or the month may come first", text),
                   "Write it like 2027-03-31; for a table, add 'dates: day-first' or 'dates: "
                   "month-first' beside its 'file'"};
  }
  if (is_sound && (date.empty() || time.day)) return time;
  return Misread{fmt::format("'{}' is not a date or a time", text),
                 "Write it like 2027-03-31 or 2027-03-31 14:05:30"};
}

std::string format_written_time(const WrittenTime& time) {
  std::string text = time.day ? format_date(*time.day) : "";
  if (!time.since_midnight) return text;
  std::string clock = format_utc(UtcTime(*time.since_midnight)).substr(11, 15);
  if (clock.ends_with(".000000")) clock.resize(8);
  text += (text.empty() ? "" : " ") + clock;
  if (!time.zone) return text;
  const auto minutes = std::abs(time.zone->count());
  return fmt::format("{}{}{:02}:{:02}", text, time.zone->count() < 0 ? '-' : '+', minutes / 60,
                     minutes % 60);
}

WrittenTime time_of_serial(double days, std::chrono::sys_days origin) {
  const auto since = std::chrono::round<std::chrono::milliseconds>(from_seconds(days * 86400));
  const auto whole = std::chrono::floor<std::chrono::days>(since);
  WrittenTime time;
  if (whole.count() > 0) time.day = origin + whole;
  time.since_midnight = since - whole;
  return time;
}

}  // namespace borda
