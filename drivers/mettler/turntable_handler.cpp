#include "drivers/mettler/turntable_handler.h"

#include <fmt/core.h>

#include <array>

#include "drivers/mettler/sics_replies.h"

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
                             "look at the turntable before it is used again");
    }
  }
}

Task<Status> TurntableHandler::status() {
  const std::optional<Status> found = co_await ask<Status>("STATUS", query_deadline());
  if (!found) throw link().no_reply();
  last_ = *found;
  co_return last_;
}

Task<Status> TurntableHandler::move(std::string command) {
  // The line stays silent until the move has ended.
  const auto done = co_await ask<handler::Done>(std::move(command), deadline());
  if (!done) throw link().no_reply();
  co_return co_await status();
}

Fault TurntableHandler::misplaced(std::string_view wanted, Status found) const {
  constexpr std::array levels{"top", "panbraking", "weighing", "calibration"};
  return {FaultKind::refused, name(),
          fmt::format("it should be {}, but reports position {} at the {} level", wanted,
                      found.position, levels.at(static_cast<std::size_t>(found.level)))};
}

Task<Identity> TurntableHandler::connect() {
  co_await link().open(name(), settings().timeout);
  // Optional, unless a serial number is to be checked.
  const auto nameplate = co_await ask<handler::Nameplate>("IDENTIFY", query_deadline());
  if (!nameplate && settings().serial_number) throw link().no_reply();
  Identity identity;
  if (nameplate) identity = {nameplate->description, nameplate->serial_number};
  require_serial_number(settings(), identity.serial_number);
  co_await status();
  co_return identity;
}

Task<> TurntableHandler::select(int position) {
  const Status found = co_await move(fmt::format("MOVE{}", position));
  if (found.position != position || found.level != Level::top) {
    throw misplaced(fmt::format("at the top with position {}", position), found);
  }
}

Task<Exchanger::Lowered> TurntableHandler::lower() {
  const Status before = last_;
  const Status found = co_await move("SINK");
  const bool braking = found.level == Level::panbraking && before.level == Level::top;
  if (found.position != before.position || (found.level != Level::weighing && !braking)) {
    throw misplaced(fmt::format("lowering position {}", before.position), found);
  }
  co_return braking ? Lowered::braking : Lowered::on_pan;
}

Task<> TurntableHandler::lift() {
  // LIFT is harmless at the top. From the calibration level it takes two.
  Status found = co_await move("LIFT");
  if (found.level != Level::top) found = co_await move("LIFT");
  if (found.level != Level::top) throw misplaced("at the top", found);
}

}  // namespace borda
