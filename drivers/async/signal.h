#pragma once

#include <optional>
#include <vector>

#include "drivers/async/loop.h"
#include "drivers/async/task.h"

namespace borda {

/// Wakes tasks that wait for something to change. Like a condition variable it has no memory:
/// wait in a loop that tests the condition.
class Signal {
 public:
  explicit Signal(Loop& loop) : loop_(loop) {}
  Signal(const Signal&) = delete;
  Signal& operator=(const Signal&) = delete;
  ~Signal();

  /// Ends at the next `notify` or at the deadline, whichever comes first.
  Task<> wait(std::optional<Instant> deadline = std::nullopt);

  /// The waiting tasks resume from the loop, never from inside this call.
  void notify();

 private:
  struct Waiter;
  Loop& loop_;
  std::vector<Waiter*> waiters_;
};

Task<> sleep_until(Loop& loop, Instant when);
Task<> sleep_for(Loop& loop, Duration duration);

}  // namespace borda
