#pragma once

#include <functional>
#include <map>
#include <string>

#include "drivers/async/loop.h"
#include "drivers/transport/port.h"

namespace borda::test {

/// What can go wrong between a port and its instruments. A test sets these at any moment.
class Cable {
 public:
  using Filter = std::function<std::string(std::string bytes)>;

  Filter next_command;  ///< Each of these two is used once.
  Filter next_reply;
  Duration next_reply_delay{};
  /// Pass everything through a filter for a while.
  void filter_commands(Duration duration, Filter filter);
  void filter_replies(Duration duration, Filter filter);

  /// Bytes that nobody asked for.
  void inject(const std::string& bytes, Duration after = {});
  /// The port closes, and cannot be opened for a while.
  void unplug(Duration duration);
  /// The port stays open, and nothing passes until it is opened anew.
  void go_half_open();

 private:
  friend class Cables;
  class End;

  Loop* loop_ = nullptr;
  End* end_ = nullptr;
  Instant unplugged_until_;
  std::pair<Instant, Filter> commands_;
  std::pair<Instant, Filter> replies_;
};

/// Ports that lead to others through cables that a test can tamper with.
class Cables final : public Ports {
 public:
  Cables(Loop& loop, Ports& beyond) : loop_(loop), beyond_(beyond) {}

  [[nodiscard]] Cable& at(const std::string& address);
  [[nodiscard]] std::unique_ptr<Port> open(const Endpoint& endpoint, PortEvents events) override;

  /// Called before each command enters its cable, without the terminator.
  std::function<void(const std::string& address, const std::string& command)> on_command;

 private:
  Loop& loop_;
  Ports& beyond_;
  std::map<std::string, Cable> cables_;
};

}  // namespace borda::test
