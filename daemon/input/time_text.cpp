#include "daemon/input/time_text.h"

#include <ctime>

#include "daemon/text/quantity_text.h"

namespace borda {
namespace {

/// `fields` with those that the whole of `text` gives.
std::optional<std::tm> overlay(const std::string& text, const std::string& format, std::tm fields) {
  fields.tm_sec = 0;
  for (const char* seconds : {"", ":%S"}) {
    std::tm parsed = fields;
    const char* end = strptime(text.c_str(), (format + seconds).c_str(), &parsed);
    if (end != nullptr && *end == '\0') return parsed;
  }
  return std::nullopt;
}

UtcTime resolve(std::tm& fields, bool utc) {
  fields.tm_isdst = -1;
  return UtcTime(std::chrono::seconds(utc ? timegm(&fields) : std::mktime(&fields)));
}

}  // namespace

std::optional<UtcTime> parse_moment(const std::string& text, UtcTime now) {
  if (text.starts_with('+')) {
    constexpr double ten_years = 3.2e8;
    const Parsed delay = parse_quantity(text, Dimension::time);
    const double* seconds = std::get_if<double>(&delay);
    if (seconds != nullptr && *seconds >= 0 && *seconds < ten_years) {
      return now + from_seconds(*seconds);
    }
  }
  const bool utc = text.ends_with('Z');
  const std::string bare = text.substr(0, text.size() - (utc ? 1 : 0));
  const std::time_t seconds = std::chrono::system_clock::to_time_t(now);
  std::tm today{};
  (utc ? gmtime_r : localtime_r)(&seconds, &today);

  if (auto fields = overlay(bare, "%H:%M", today)) {
    std::tm tomorrow = *fields;
    ++tomorrow.tm_mday;
    const UtcTime time = resolve(*fields, utc);
    return time > now ? time : resolve(tomorrow, utc);
  }
  for (const char* format : {"%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M"}) {
    auto fields = overlay(bare, format, today);
    if (!fields) continue;
    const int day = fields->tm_mday;
    const UtcTime time = resolve(*fields, utc);
    if (fields->tm_mday != day) break;  // The 30th of February.
    return time;
  }
  return std::nullopt;
}

}  // namespace borda
