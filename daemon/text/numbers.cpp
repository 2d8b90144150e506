#include "daemon/text/numbers.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <ctime>
#include <span>

namespace borda {
namespace {

double rounded_mg(Mass mass, int decimals) {
  const double value = mass.in(units::mg);
  return std::abs(value) < 0.5 * std::pow(10.0, -decimals) ? 0.0 : value;
}

}  // namespace

std::string format_nominal(Mass mass) {
  const double kilograms = mass.in(units::kg);
  if (kilograms >= 1 && std::abs(10 * kilograms - std::round(10 * kilograms)) < 1e-9) {
    return fmt::format("{:.12g} kg", kilograms);
  }
  if (abs(mass) >= units::g) return fmt::format("{:.12g} g", mass.in(units::g));
  if (abs(mass) >= 0.1 * units::mg) return fmt::format("{:.12g} mg", mass.in(units::mg));
  return fmt::format("{:.12g} µg", mass.in(units::ug));
}

int decimals_for(Mass u) {
  if (u <= Mass{}) return 4;
  return std::clamp(1 - static_cast<int>(std::floor(std::log10(u.in(units::mg)) + 1e-9)), 0, 9);
}

std::string format_mg(Mass mass, int decimals) {
  return fmt::format("{:.{}f}", rounded_mg(mass, decimals), decimals);
}

std::string format_signed_mg(Mass mass, int decimals) {
  return fmt::format("{:+.{}f}", rounded_mg(mass, decimals), decimals);
}

std::string format_roughly(Mass mass) {
  if (abs(mass) < 1e-12 * units::mg) return "0 mg";
  const double place = std::pow(10.0, std::floor(std::log10(abs(mass).in(units::mg))) - 1);
  const auto decimals = std::max(-std::lround(std::log10(place)), 1L);
  std::string digits =
      fmt::format("{:.{}f}", std::round(mass.in(units::mg) / place) * place, decimals);
  digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.ends_with('.')) digits.pop_back();
  return digits + " mg";
}

std::string format_signed_roughly(Mass mass) {
  return (mass > Mass{} ? "+" : "") + format_roughly(mass);
}

std::string format_duration(Duration duration) {
  if (duration < std::chrono::seconds(100)) return fmt::format("{:.3g} s", in_seconds(duration));
  const auto seconds = std::chrono::round<std::chrono::seconds>(duration).count();
  if (seconds < 3600) {
    return seconds % 60 == 0 ? fmt::format("{} min", seconds / 60)
                             : fmt::format("{} min {:02} s", seconds / 60, seconds % 60);
  }
  const auto minutes = (seconds + 30) / 60;
  return minutes % 60 == 0 ? fmt::format("{} h", minutes / 60)
                           : fmt::format("{} h {:02} min", minutes / 60, minutes % 60);
}

std::string format_utc(UtcTime time) {
  const auto day = std::chrono::floor<std::chrono::days>(time);
  const std::chrono::year_month_day date(day);
  const std::chrono::hh_mm_ss clock(time - day);
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}.{:06}Z", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                     clock.hours().count(), clock.minutes().count(), clock.seconds().count(),
                     clock.subseconds().count());
}

std::string format_date(UtcTime time) {
  return format_utc(time).substr(0, 10);
}

std::chrono::sys_days local_day(UtcTime time) {
  const std::time_t seconds = std::chrono::system_clock::to_time_t(time);
  std::tm local{};
  localtime_r(&seconds, &local);
  return std::chrono::floor<std::chrono::days>(time + std::chrono::seconds(local.tm_gmtoff));
}

std::string format_minute(UtcTime time) {
  return format_utc(time).substr(0, 16).replace(10, 1, " ");
}

std::string format_clock(UtcTime time) {
  const std::time_t seconds = std::chrono::system_clock::to_time_t(time);
  std::tm local{};
  localtime_r(&seconds, &local);
  constexpr std::array days{"Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"};
  return fmt::format("{} {:02}:{:02}", days.at(static_cast<std::size_t>(local.tm_wday)),
                     local.tm_hour, local.tm_min);
}

std::string count_of(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string list_of(const std::vector<std::string>& names) {
  constexpr std::size_t most_named = 8;
  const std::span shown = std::span(names).first(std::min(names.size(), most_named));
  const std::string text = fmt::format("{}", fmt::join(shown, ", "));
  return names.size() > most_named ? fmt::format("{} and {} more", text, names.size() - most_named)
                                   : text;
}

std::string hours_and_minutes(Duration duration) {
  const auto minutes = std::chrono::round<std::chrono::minutes>(duration).count();
  return fmt::format("{}:{:02}", minutes / 60, minutes % 60);
}

}  // namespace borda
