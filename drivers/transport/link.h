#pragma once

#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "drivers/async/signal.h"
#include "drivers/transport/diagnosis.h"
#include "drivers/transport/line_framer.h"
#include "drivers/transport/port.h"

namespace borda {

/// A line as it crossed the wire, without its terminator.
struct Line {
  std::string bytes;
  Timestamp time;
  bool ended_by_silence = false;  ///< So it may be only the start of one.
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

  /// It holds whenever that instrument was the last to be spoken to.
  void set_framing(const std::string& instrument, Framing framing);

  /// Opens the port unless it is open. Throws Fault, in the name of `instrument`.
  Task<> open(std::string instrument, Duration timeout);
  void close();
  /// Counts the times that the port has been opened; 0 while it is closed.
  [[nodiscard]] int opening() const { return open_ ? openings_ : 0; }

  /// Forgets whatever has been received, then sends. Throws Fault if the port is gone.
  void send(const std::string& instrument, std::string_view command, std::string_view terminator);

  /// Sends more within the same exchange, and forgets nothing.
  void add(std::string_view command, std::string_view terminator);
  /// Like `send`, for an instrument that speaks unasked. The line that is under way is ignored.
  void listen(const std::string& instrument);
  /// After a last command that has no reply: closing the port would discard it.
  Task<> let_output_leave();

  /// For protocols whose replies do not name their question. Each `send` takes the link out of
  /// step, and the driver puts it back once it has the reply.
  void set_in_step(bool in_step) { in_step_ = in_step; }
  /// Unless it is in step, discards all that comes until then.
  Task<> wait_out_late_replies(std::string instrument, Instant until);

  /// The next line since `send`, or nothing at the deadline. Throws Fault if the port goes.
  Task<std::optional<Line>> next_line(Instant deadline);

  [[nodiscard]] bool has_unread() const { return !unread_.empty(); }

  /// The fault to raise when nothing acceptable answered the latest command. It tells silence from
  /// garbage, and gives the settings and the likely cause. See `advice_on` for the hint.
  [[nodiscard]] Fault no_reply(std::string_view hint = {}) const;
  /// The evidence for that.
  [[nodiscard]] Hearing heard() const;

  /// A fault that quotes the latest command and the line that answered it.
  [[nodiscard]] Fault bad_reply(FaultKind kind, const Line& line, std::string_view meaning) const;

  [[nodiscard]] Loop& loop() const { return loop_; }

 private:
  struct Loss {
    FaultKind kind;
    std::string reason;
  };

  void receive(std::string_view bytes);
  void take(const Line& line);
  void turn_to(const std::string& instrument);
  void record(Direction direction, const Line& line) const;
  void require_open() const;
  void forget_input(const std::string& instrument);
  [[nodiscard]] std::string shown(std::string_view bytes) const;

  Loop& loop_;
  Ports& ports_;
  Endpoint endpoint_;
  Tap tap_;
  std::function<void(const Line&)> watcher_;
  Signal changed_;
  std::map<std::string, Framing> framings_;
  LineFramer framer_;
  Timer silence_;
  std::deque<Line> unread_;
  std::string speaker_;
  Line command_;
  std::string last_heard_;  ///< The latest line since the command.
  bool open_ = false;
  int openings_ = 0;
  bool in_step_ = true;
  bool in_stale_line_ = false;
  std::optional<Loss> loss_;
  std::unique_ptr<Port> port_;
};

}  // namespace borda
