#pragma once

#include <optional>

#include "daemon/service/queue.h"

namespace borda {

/// Tells systemd that the daemon is ready, what it is doing, and that its loop still turns.
/// Where systemd did not start it, this does nothing.
class Supervisor {
 public:
  Supervisor(Loop& loop, Queue& queue);
  static void announce_stop();

 private:
  void feed_watchdog(Duration interval);
  Task<> report_status();

  Loop& loop_;
  Queue& queue_;
  Timer watchdog_;
  std::optional<Job<>> reporting_;
};

}  // namespace borda
