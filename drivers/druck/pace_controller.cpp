#include "drivers/druck/pace_controller.h"

#include <fmt/format.h>

#include <cmath>

#include "core/units.h"
#include "drivers/druck/pace_replies.h"
#include "drivers/text.h"

namespace borda {
namespace {

/// A word may come back in its short or its long form.
bool is_echo_of(std::string_view found, std::string_view wanted) {
  const auto number = parse_decimal(wanted);
  if (!number) return pace::shortest_header(found) == pace::shortest_header(wanted);
  const auto read = parse_decimal(found);
  // That is 0.1 hPa of a set-point, and far more than its seven decimals can lose.
  return read && std::abs(*read - *number) <= 1e-4 * std::abs(*number);
}

}  // namespace

void PaceController::send(const std::string& command) {
  const std::string chosen = settings().option("terminator");
  link().send(name(), command, chosen == "cr" ? "\r" : chosen == "crlf" ? "\r\n" : "\n");
}

Task<std::optional<PaceController::Answer>> PaceController::try_to_ask(std::string header,
                                                                       Instant until) {
  send(header + "?");
  for (;;) {
    const std::optional<Line> line = co_await link().next_line(until);
    if (!line) co_return std::nullopt;
    if (const auto value = pace::value_of(line->bytes, header))
      co_return Answer{std::string(*value), *line};
  }
}

Task<PaceController::Answer> PaceController::ask(std::string header) {
  std::optional<Answer> answer = co_await try_to_ask(std::move(header), query_deadline());
  if (answer) co_return std::move(*answer);
  throw link().no_reply(
      "A PACE must be set to SCPI, and the option 'terminator' (lf, cr or crlf) must be as in its "
      "menu.");
}

Task<> PaceController::set(std::string header, std::string value) {
  send(header + " " + value);
  const Answer answer = co_await ask(header);
  if (is_echo_of(answer.value, value)) co_return;
  throw link().bad_reply(FaultKind::refused, answer.line,
                         "it has not accepted the setting " + value);
}

/// Optional, unless a serial number is to be checked.
Task<Identity> PaceController::identify() {
  Identity identity;
  const std::optional<Answer> plate = co_await try_to_ask("*IDN", query_deadline());
  // Maker, model, serial number and software.
  const auto fields = split(plate ? std::string_view(plate->value) : "", ',');
  if (fields.size() == 4 && printable(plate->value) == plate->value) {
    identity = {fmt::format("{} {}, {}", fields[0], fields[1], fields[3]), std::string(fields[2])};
  } else if (settings().serial_number) {
    const Answer serial = co_await ask(":INST:SN");
    identity.serial_number = serial.value;
  }
  co_return identity;
}

Task<Identity> PaceController::connect() {
  co_await link().open(name(), settings().timeout);
  co_await ask(":UNIT:PRES");
  const Identity identity = co_await identify();
  require_serial_number(settings(), identity.serial_number);
  if (!settings().look_only) co_await set(":UNIT:PRES", "MBAR");
  co_return identity;
}

Task<Pressure> PaceController::pressure() {
  // Its keys can change the unit at any time.
  const Answer named = co_await ask(":UNIT:PRES");
  const std::optional<Pressure> unit = pace::unit_named(named.value);
  if (!unit) throw link().bad_reply(FaultKind::garbage, named.line, "set its unit to mbar");
  const Answer shown = co_await ask(":SENS:PRES");
  const auto value = parse_decimal(shown.value);
  if (!value) throw link().bad_reply(FaultKind::garbage, shown.line, "that is not a pressure");
  co_return unit.value() * value.value();
}

Task<> PaceController::control(Pressure target, Pressure per_minute) {
  const std::string per_second = fmt::format("{:.7f}", per_minute.in(units::hpa) / 60);
  const std::string set_point = fmt::format("{:.4f}", target.in(units::hpa));
  co_await set(":UNIT:PRES", "MBAR");
  co_await set(":SOUR:PRES:SLEW:MODE", "LINEAR");
  co_await set(":SOUR:PRES:SLEW", per_second);
  co_await set(":SOUR:PRES", set_point);
  co_await set(":OUTP:STAT", "1");
}

Task<> PaceController::release() {
  return set(":OUTP:STAT", "0");
}

}  // namespace borda
