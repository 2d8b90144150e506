#include "drivers/druck/pace_controller.h"

#include <fmt/format.h>

#include <cmath>

#include "core/units.h"
#include "drivers/druck/pace_replies.h"
#include "drivers/text.h"

namespace borda {
namespace {

constexpr Pressure megapascal = 1e6 * units::pa;

/// A word may come back shortened, as SCPI allows.
bool is_echo_of(std::string_view found, std::string_view wanted) {
  const auto number = parse_decimal(wanted);
  if (!number) return found.size() >= 3 && lower_case(wanted).starts_with(lower_case(found));
  const auto read = parse_decimal(found);
  return read && std::abs(*read - *number) <= 1e-3 * std::abs(*number);
}

}  // namespace

Task<Line> PaceController::ask(std::string header) {
  link().send(name(), header + "?", "\n");
  const Instant until = query_deadline();
  for (;;) {
    std::optional<Line> line = co_await link().next_line(until);
    if (!line) throw link().no_reply();
    if (pace::value_of(line->bytes, header)) co_return std::move(*line);
  }
}

Task<> PaceController::set(std::string header, std::string value) {
  link().send(name(), header + " " + value, "\n");
  const Line line = co_await ask(header);
  if (is_echo_of(*pace::value_of(line.bytes, header), value)) co_return;
  throw link().bad_reply(FaultKind::refused, line, "it has not accepted the setting " + value);
}

Task<Identity> PaceController::connect() {
  co_await link().open(name(), settings().timeout);
  require_serial_number(settings(), "");  // No way to ask for one is known.
  co_await set(":UNIT:PRES", "MPA");
  co_return Identity{};
}

Task<Pressure> PaceController::pressure() {
  const Line line = co_await ask(":SENS:PRES");
  const auto value = parse_decimal(*pace::value_of(line.bytes, ":SENS:PRES"));
  if (!value) throw link().bad_reply(FaultKind::garbage, line, "that is no pressure");
  co_return *value* megapascal;
}

Task<> PaceController::control(Pressure target, Pressure per_minute) {
  const std::string slew = fmt::format("{:.9f}", per_minute.in(megapascal) / 60);
  const std::string set_point = fmt::format("{:.7f}", target.in(megapascal));
  co_await set(":UNIT:PRES", "MPA");
  co_await set(":SOUR:PRES:SLEW:MODE", "LINEAR");
  co_await set(":SOUR:PRES:SLEW", slew);
  co_await set(":SOUR:PRES", set_point);
  co_await set(":OUTP:STAT", "1");
}

Task<> PaceController::release() {
  return set(":OUTP:STAT", "0");
}

}  // namespace borda
