#include "daemon/engine/climate_guard.h"

#include <fmt/core.h>

#include <algorithm>

#include "daemon/text/numbers.h"

namespace borda {

using namespace std::chrono_literals;

std::optional<std::string> ClimateGuard::violation(const Sample& now, bool strictly) const {
  std::optional<std::string> found;
  // The strict limits, 5 % inside a band and 80 % of a change, are our choice. They keep air that
  // lies on a limit from stopping and starting a run again and again.
  const auto check_band = [&](const auto& band, auto value, auto unit, const char* name,
                              const char* symbol) {
    if (!band || found) return;
    const auto margin = (band->high - band->low) * (strictly ? 0.05 : 0.0);
    if (value >= band->low + margin && value <= band->high - margin) return;
    found = fmt::format("the {} is {:.2f} {}, and must be from {:g} to {:g} {}", name,
                        value.in(unit), symbol, band->low.in(unit), band->high.in(unit), symbol);
  };
  const auto check_change = [&](const auto& limit, Duration window, auto Climate::*member,
                                auto unit, const char* name, const char* symbol) {
    if (!limit || found) return;
    decltype(unit) change;
    for (const Sample& past : history_) {
      if (now.time - past.time > window) continue;
      change = std::max(change, abs(now.climate.*member - past.climate.*member));
    }
    if (change <= *limit * (strictly ? 0.8 : 1.0)) return;
    found = fmt::format("the {} has changed by {:.2f} {} within {}, and the limit is {:g} {}", name,
                        change.in(unit), symbol, format_duration(window), limit->in(unit), symbol);
  };
  check_band(limits_.temperature, now.climate.temperature, units::celsius, "temperature", "°C");
  check_band(limits_.humidity, now.climate.humidity, units::percent, "humidity", "%");
  check_change(limits_.temperature_per_hour, 1h, &Climate::temperature, units::kelvin,
               "temperature", "K");
  check_change(limits_.temperature_per_12_hours, 12h, &Climate::temperature, units::kelvin,
               "temperature", "K");
  check_change(limits_.humidity_per_4_hours, 4h, &Climate::humidity, units::percent, "humidity",
               "%");
  return found;
}

void ClimateGuard::observe(Duration time, const Climate& climate) {
  if (!limits_.any()) return;
  const Sample now{time, climate};
  // Twelve hours is the longest time that a limit is stated for.
  while (!history_.empty() && time - history_.front().time > 12h) history_.pop_front();
  if (history_.empty() || time - history_.back().time >= 1min) history_.push_back(now);

  if (!objection_) {
    objection_ = violation(now, false);
  } else if (violation(now, true)) {
    good_since_.reset();
  } else if (time - good_since_.emplace(good_since_.value_or(time)) >= hold_) {
    objection_.reset();
    good_since_.reset();
  }
}

}  // namespace borda
