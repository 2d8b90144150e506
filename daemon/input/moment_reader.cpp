#include "daemon/input/moment_reader.h"

#include <ctime>

#include "daemon/text/quantity_text.h"

namespace borda {
namespace {

/// Nothing unless the whole of `text` has this form, with or without seconds.
std::optional<std::tm> clock_fields(const std::string& text, const std::string& format) {
  for (const char* seconds : {"", ":%S"}) {
    std::tm fields{};
    const char* end = strptime(text.c_str(), (format + seconds).c_str(), &fields);
    if (end != nullptr && *end == '\0') return fields;
  }
  return std::nullopt;
}

std::chrono::seconds since_midnight(const std::tm& fields) {
  return std::chrono::seconds(3600 * fields.tm_hour + 60 * fields.tm_min + fields.tm_sec);
}

}  // namespace

std::optional<Moment> parse_moment(const std::string& text) {
  if (text.starts_with('+')) {
    constexpr double ten_years = 3.2e8;
    const Parsed delay = parse_quantity(text, Dimension::time);
    const double* seconds = std::get_if<double>(&delay);
    if (seconds != nullptr && *seconds >= 0 && *seconds < ten_years) return from_seconds(*seconds);
  }
  const bool utc = text.ends_with('Z');
  const std::string bare = text.substr(0, text.size() - (utc ? 1 : 0));
  if (const auto fields = clock_fields(bare, "%H:%M"))
    return ClockTime{std::nullopt, since_midnight(*fields), utc};
  for (const char* format : {"%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M"}) {
    const auto fields = clock_fields(bare, format);
    if (!fields) continue;
    const auto day =
        std::chrono::year(fields->tm_year + 1900) / (fields->tm_mon + 1) / fields->tm_mday;
    if (day.ok()) return ClockTime{day, since_midnight(*fields), utc};
  }
  return std::nullopt;
}

}  // namespace borda
