#include "drivers/transport/link.h"

#include <fmt/core.h>

#include "drivers/text.h"

namespace borda {

Link::Link(Loop& loop, Ports& ports, Endpoint endpoint)
    : loop_(loop), ports_(ports), endpoint_(std::move(endpoint)), changed_(loop), silence_(loop) {}

void Link::set_framing(const std::string& instrument, Framing framing) {
  if (instrument == speaker_) framer_.set_framing(framing);
  framings_[instrument] = std::move(framing);
}

void Link::turn_to(const std::string& instrument) {
  if (instrument == speaker_) return;
  speaker_ = instrument;
  framer_.set_framing(framings_[instrument]);
}

Task<> Link::open(std::string instrument, Duration timeout) {
  if (open_) co_return;
  close();
  turn_to(instrument);
  PortEvents events;
  events.opened = [this] {
    open_ = true;
    ++openings_;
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
  const Loss loss =
      loss_.value_or(Loss{FaultKind::link, "the connection, or its negotiation, timed out"});
  close();
  throw Fault(loss.kind, speaker_,
              fmt::format("cannot open {}: {}", describe(endpoint_), loss.reason));
}

void Link::close() {
  port_.reset();
  open_ = false;
  loss_.reset();
  unread_.clear();
  framer_.take_fragment();
  in_stale_line_ = false;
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

void Link::take(const Line& line) {
  // Our choice, which bounds the memory for an instrument that sends without being asked.
  constexpr std::size_t most_unread = 256;
  record(Direction::received, line);
  if (watcher_) watcher_(line);
  if (std::exchange(in_stale_line_, false)) return;
  last_heard_ = line.bytes;
  if (unread_.size() == most_unread) unread_.pop_front();
  unread_.push_back(line);
}

void Link::receive(std::string_view bytes) {
  for (std::string& text : framer_.feed(bytes)) take({std::move(text), loop_.timestamp()});
  if (framer_.silence() > Duration{}) {
    silence_.set_after(framer_.silence(), [this, time = loop_.timestamp()] {
      if (framer_.fragment().empty()) return;
      take({framer_.take_fragment(), time, true});
      changed_.notify();
    });
  }
  if (!unread_.empty()) changed_.notify();
}

void Link::forget_input(const std::string& instrument) {
  unread_.clear();
  last_heard_.clear();
  turn_to(instrument);
  require_open();
}

void Link::send(const std::string& instrument, std::string_view command,
                std::string_view terminator) {
  if (!framer_.fragment().empty()) {
    // A prompt, or the start of a stray line. Its tail alone will match no reply.
    const Line fragment{framer_.take_fragment(), loop_.timestamp()};
    record(Direction::received, fragment);
    if (watcher_) watcher_(fragment);
  }
  in_stale_line_ = false;
  forget_input(instrument);
  in_step_ = false;
  command_ = {std::string(command), loop_.timestamp()};
  add(command, terminator);
}

void Link::add(std::string_view command, std::string_view terminator) {
  require_open();
  record(Direction::sent, {std::string(command), loop_.timestamp()});
  port_->write(std::string(command) + std::string(terminator));
}

void Link::listen(const std::string& instrument) {
  forget_input(instrument);
  in_stale_line_ = !framer_.fragment().empty();
  command_ = {"", loop_.timestamp()};
}

Task<> Link::let_output_leave() {
  return sleep_for(loop_, std::chrono::milliseconds(250));
}

Task<> Link::wait_out_late_replies(std::string instrument, Instant until) {
  if (in_step_) co_return;
  co_await sleep_until(loop_, until);
  forget_input(instrument);
  in_step_ = true;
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

std::string Link::shown(std::string_view bytes) const {
  if (!framer_.is_binary()) return printable(bytes);
  std::string hex;
  for (const char byte : bytes)
    hex += fmt::format("{}{:02X}", hex.empty() ? "" : " ", static_cast<unsigned char>(byte));
  return hex;
}

Hearing Link::heard() const {
  return {command_.bytes, last_heard_, framer_.fragment(), framer_.is_binary()};
}

Fault Link::no_reply(std::string_view hint) const {
  const std::string waited =
      fmt::format("{}within {:.3g} s on {}",
                  command_.bytes.empty() ? "" : "to '" + shown(command_.bytes) + "' ",
                  in_seconds(loop_.now() - command_.time.monotonic), describe(endpoint_));
  const std::string advice = advice_on(heard(), endpoint_, hint);
  const std::string received = (last_heard_ + framer_.fragment()).substr(0, 80);
  if (received.empty())
    return {FaultKind::silence, speaker_, fmt::format("no reply {}. {}", waited, advice)};
  const bool is_text = symptom_of(heard()) == Symptom::text;
  return {FaultKind::garbage, speaker_,
          fmt::format("no valid reply {}; received '{}'. {}", waited,
                      is_text ? printable(received) : shown(received), advice)};
}

Fault Link::bad_reply(FaultKind kind, const Line& line, std::string_view meaning) const {
  if (command_.bytes.empty())
    return {kind, speaker_, fmt::format("it sent '{}': {}", shown(line.bytes), meaning)};
  return {kind, speaker_,
          fmt::format("'{}' was answered by '{}': {}", shown(command_.bytes), shown(line.bytes),
                      meaning)};
}

}  // namespace borda
