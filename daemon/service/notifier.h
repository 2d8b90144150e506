#pragma once

#include <sys/types.h>

#include <list>
#include <string>

#include "daemon/service/service_config.h"
#include "daemon/service/session.h"

namespace borda {

/// Runs the configured command for each notice: without a shell, with one JSON document on its
/// standard input, and for a limited time. Nothing that it does can hold up or harm a run.
class Notifier {
 public:
  Notifier(NotifySettings settings, Loop& loop, Log& log);
  Notifier(const Notifier&) = delete;
  Notifier& operator=(const Notifier&) = delete;
  /// Kills what is still running.
  ~Notifier();

  void send(const Notice& notice);

  [[nodiscard]] bool idle() const { return children_.empty(); }

 private:
  struct Child {
    pid_t pid;
    Instant deadline;
    bool killed = false;
  };
  void reap();

  NotifySettings settings_;
  Loop& loop_;
  Logger logger_;
  std::list<Child> children_;
  Timer poll_;
};

}  // namespace borda
