#include "drivers/transport/link.h"

#include <fmt/core.h>

#include <algorithm>

#include "drivers/text.h"

namespace borda {

Link::Link(Loop& loop, Ports& ports, Endpoint endpoint)
    : loop_(loop), ports_(ports), endpoint_(std::move(endpoint)), changed_(loop) {}

Task<> Link::open(std::string instrument, Duration timeout) {
  if (open_) co_return;
  close();
  speaker_ = std::move(instrument);
  PortEvents events;
  events.opened = [this] {
    open_ = true;
    changed_.notify();
  };
  events.received = [this](std::string_view bytes) { receive(bytes); };
  events.lost = [this](FaultKind kind, const std::string& reason) {
    open_ = false;
    loss_ = Loss{kind, reason};
    changed_.notify();
  };
  port_ = ports_.open(endpoint_, std::move(events));

  const Instant deadline = loop_.now() + timeout;
  while (!open_ && !loss_ && loop_.now() < deadline) co_await changed_.wait(deadline);
  if (open_) co_return;
  const Loss loss = loss_.value_or(Loss{FaultKind::link, "the connection timed out"});
  close();
  throw Fault(loss.kind, speaker_,
              fmt::format("cannot open {}: {}", describe(endpoint_), loss.reason));
}

void Link::close() {
  port_.reset();
  open_ = false;
  loss_.reset();
  unread_.clear();
  framer_ = {};
}

void Link::require_open() const {
  if (open_) return;
  throw Fault(
      FaultKind::link, speaker_,
      fmt::format("lost {}: {}", address_of(endpoint_), loss_ ? loss_->reason : "it is not open"));
}

void Link::record(Direction direction, const Line& line) const {
  if (tap_) tap_(speaker_, direction, line);
}

void Link::receive(std::string_view bytes) {
  constexpr std::size_t most_unread = 256;
  for (std::string& text : framer_.feed(bytes)) {
    const Line line{std::move(text), loop_.timestamp()};
    record(Direction::received, line);
    if (watcher_) watcher_(line);
    last_heard_ = line.bytes;
    if (unread_.size() == most_unread) unread_.pop_front();
    unread_.push_back(line);
  }
  if (!unread_.empty()) changed_.notify();
}

void Link::send(const std::string& instrument, std::string_view command,
                std::string_view terminator) {
  if (!framer_.fragment().empty()) {
    // A prompt, or the start of a stray line. Its tail alone will match no reply.
    const Line fragment{framer_.take_fragment(), loop_.timestamp()};
    record(Direction::received, fragment);
    if (watcher_) watcher_(fragment);
  }
  unread_.clear();
  last_heard_.clear();
  speaker_ = instrument;
  require_open();
  command_ = {std::string(command), loop_.timestamp()};
  record(Direction::sent, command_);
  port_->write(command_.bytes + std::string(terminator));
}

Task<std::optional<Line>> Link::next_line(Instant deadline) {
  // Lines that are here count, even if we come late to them.
  while (unread_.empty()) {
    require_open();
    if (loop_.now() >= deadline) co_return std::nullopt;
    co_await changed_.wait(deadline);
  }
  Line line = std::move(unread_.front());
  unread_.pop_front();
  co_return line;
}

Fault Link::no_reply() const {
  const std::string waited =
      fmt::format("to '{}' within {:.3g} s on {}", command_.bytes,
                  in_seconds(loop_.now() - command_.time.monotonic), describe(endpoint_));
  const std::string heard = (last_heard_ + framer_.fragment()).substr(0, 80);
  if (heard.empty()) {
    return {FaultKind::silence, speaker_,
            fmt::format("no reply {}. Check the power, the cable and the port.", waited)};
  }
  const auto high_bits = std::ranges::count_if(heard, [](char c) { return (c & 0x80) != 0; });
  const bool looks_like_parity = static_cast<std::size_t>(high_bits) * 5 > heard.size();
  return {FaultKind::garbage, speaker_,
          fmt::format("no valid reply {}; received '{}'. {}", waited, printable(heard),
                      looks_like_parity
                          ? "That looks like a wrong parity or baud rate: check 'serial'."
                          : "Check the serial settings and that this is the right instrument.")};
}

Fault Link::bad_reply(FaultKind kind, const Line& line, std::string_view meaning) const {
  return {
      kind, speaker_,
      fmt::format("'{}' was answered by '{}': {}", command_.bytes, printable(line.bytes), meaning)};
}

}  // namespace borda
