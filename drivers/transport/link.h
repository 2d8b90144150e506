#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "drivers/async/signal.h"
#include "drivers/transport/line_framer.h"
#include "drivers/transport/port.h"

namespace borda {

/// A line as it crossed the wire, without its terminator.
struct Line {
  std::string bytes;
  Timestamp time;
};

enum class Direction { sent, received };

/// A dialogue in lines with the instruments on one port, one command at a time.
///
/// The port is read all the time. Only lines that began after the latest command can answer it.
class Link {
 public:
  /// Sees every line. A received line is put down to the instrument that was last spoken to.
  using Tap = std::function<void(const std::string& instrument, Direction, const Line&)>;

  Link(Loop& loop, Ports& ports, Endpoint endpoint);

  void set_tap(Tap tap) { tap_ = std::move(tap); }

  /// Sees every received line, whoever is waiting: for what an instrument says unasked.
  void set_watcher(std::function<void(const Line&)> watcher) { watcher_ = std::move(watcher); }

  /// Opens the port unless it is open. Throws Fault, in the name of `instrument`.
  Task<> open(std::string instrument, Duration timeout);
  void close();

  /// Forgets whatever has been received, then sends. Throws Fault if the port is gone.
  void send(const std::string& instrument, std::string_view command, std::string_view terminator);

  /// The next line since `send`, or nothing at the deadline. Throws Fault if the port goes.
  Task<std::optional<Line>> next_line(Instant deadline);

  [[nodiscard]] bool has_unread() const { return !unread_.empty(); }

  /// The fault to raise when nothing acceptable answered the latest command. It tells silence from
  /// garbage, and gives the settings and the likely cause.
  [[nodiscard]] Fault no_reply() const;

  /// A fault that quotes the latest command and the line that answered it.
  [[nodiscard]] Fault bad_reply(FaultKind kind, const Line& line, std::string_view meaning) const;

  [[nodiscard]] Loop& loop() const { return loop_; }

 private:
  struct Loss {
    FaultKind kind;
    std::string reason;
  };

  void receive(std::string_view bytes);
  void record(Direction direction, const Line& line) const;
  void require_open() const;

  Loop& loop_;
  Ports& ports_;
  Endpoint endpoint_;
  Tap tap_;
  std::function<void(const Line&)> watcher_;
  Signal changed_;
  LineFramer framer_;
  std::deque<Line> unread_;
  std::string speaker_;
  Line command_;
  std::string last_heard_;  ///< The latest line since the command.
  bool open_ = false;
  std::optional<Loss> loss_;
  std::unique_ptr<Port> port_;
};

}  // namespace borda
