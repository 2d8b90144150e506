#include "drivers/mettler/turntable_handler.h"

#include <fmt/core.h>

#include <array>

#include "drivers/mettler/sics_replies.h"
#include "drivers/text.h"

namespace borda {

using handler::Level;
using handler::Status;

template <class Wanted>
Task<std::optional<Wanted>> TurntableHandler::ask(std::string command, Instant until) {
  link().send(name(), command, "\r\n");
  for (;;) {
    const std::optional<Line> line = co_await link().next_line(until);
    if (!line || sics::is_refusal(line->bytes, command)) co_return std::nullopt;
    const handler::Reply reply = handler::parse_reply(line->bytes);
    if (const auto* wanted = std::get_if<Wanted>(&reply)) co_return *wanted;
    if (const auto* error = std::get_if<handler::Error>(&reply)) {
      throw link().bad_reply(error->fatal ? FaultKind::hardware : FaultKind::refused, *line,
                             "inspect the turntable before it is used again");
    }
  }
}

Task<Status> TurntableHandler::status() {
  const std::optional<Status> found = co_await ask<Status>("STATUS", query_deadline());
  if (!found) throw link().no_reply();
  last_ = *found;
  if (last_.level == Level::panbraking) has_calibration_level_ = true;
  co_return last_;
}

Task<Status> TurntableHandler::move(std::string command) {
  // The line stays silent until the move has ended.
  const auto done = co_await ask<handler::Done>(std::move(command), deadline());
  if (!done) throw link().no_reply();
  co_return co_await status();
}

std::string TurntableHandler::whereabouts() const {
  return fmt::format("position {} at the {} level", last_.position, handler::name_of(last_.level));
}

Fault TurntableHandler::misplaced(std::string_view wanted) const {
  return {FaultKind::refused, name(),
          fmt::format("it should be {}, but reports {}", wanted, whereabouts())};
}

Task<Identity> TurntableHandler::connect() {
  link().set_framing(name(), {std::string(sics::line_ends)});
  co_await link().open(name(), settings().timeout);
  // Optional, unless a serial number is to be checked.
  const auto nameplate = co_await ask<handler::Nameplate>("IDENTIFY", query_deadline());
  if (!nameplate && settings().serial_number) throw link().no_reply();
  Identity identity;
  if (nameplate) identity = {nameplate->description, nameplate->serial_number};
  require_serial_number(settings(), identity.serial_number);
  if (nameplate) has_calibration_level_ = identity.model.starts_with("H10005");
  co_await status();
  co_return identity;
}

Task<> TurntableHandler::select(int position) {
  const Status found = co_await move(fmt::format("MOVE{}", position));
  if (found.position != position || found.level != Level::top) {
    throw misplaced(fmt::format("at the top with position {}", position));
  }
}

Task<Exchanger::Lowered> TurntableHandler::lower() {
  const Status before = last_;
  const Status found = co_await move("SINK");
  const bool braking = found.level == Level::panbraking && before.level == Level::top;
  if (found.position != before.position || (found.level != Level::weighing && !braking)) {
    throw misplaced(fmt::format("lowering position {}", before.position));
  }
  co_return braking ? Lowered::braking : Lowered::on_pan;
}

Task<> TurntableHandler::lift() {
  // LIFT is harmless at the top. From the calibration level it takes two.
  Status found = co_await move("LIFT");
  if (found.level != Level::top) found = co_await move("LIFT");
  if (found.level != Level::top) throw misplaced("at the top");
}

Task<> TurntableHandler::zero_balance() {
  link().send(name(), "Z", "\r\n");
  const Instant until = deadline();
  for (;;) {
    const std::optional<Line> line = co_await link().next_line(until);
    if (!line) throw link().no_reply();
    if (sics::parse_done(line->bytes, "Z")) co_return;
    if (line->bytes.starts_with("Z ") || sics::is_refusal(line->bytes, "Z")) {
      throw link().bad_reply(FaultKind::refused, *line,
                             "the balance cannot be zeroed for its adjustment");
    }
  }
}

/// The balance prompts for each load, and the handler's own `ready` comes between its lines.
Task<> TurntableHandler::adjust() {
  using namespace std::chrono_literals;
  // These two waits are those of the driver that this one rests on (docs/instruments.md).
  co_await sleep_for(link().loop(), 60s);
  co_await zero_balance();
  co_await sleep_for(link().loop(), 3s);
  link().send(name(), "C1", "\r\n");
  bool weight_is_down = false;
  const Instant until = deadline() + 10min;
  for (;;) {
    const std::optional<Line> line = co_await link().next_line(until);
    if (!line) throw link().no_reply();
    const std::string_view reply = trimmed(line->bytes);
    if (reply == "C1 A") break;
    if (reply == "C1 I" || reply == "C1 L" ||
        std::holds_alternative<handler::Error>(handler::parse_reply(reply))) {
      throw link().bad_reply(FaultKind::refused, *line, "the adjustment did not succeed");
    }
    const std::optional<double> load = sics::parse_prompt(reply);
    if (!load) continue;
    if (const bool wanted = *load != 0; std::exchange(weight_is_down, wanted) != wanted) {
      link().add(wanted ? "SINK" : "LIFT", "\r\n");
    }
    link().add("", "\r\n");
  }
  // The balance may be done before the last move is.
  const Instant latest = deadline();
  std::optional<Status> found;
  while (!found && link().loop().now() < latest) {
    found = co_await ask<Status>("STATUS", query_deadline());
    if (!found) co_await sleep_for(link().loop(), 1s);
  }
  if (!found) throw link().no_reply();
  last_ = *found;
}

}  // namespace borda
