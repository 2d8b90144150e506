#include "drivers/async/signal.h"

namespace borda {
namespace {

/// Suspends, and leaves the coroutine's handle where a timer will find it.
struct Park : std::suspend_always {
  std::coroutine_handle<>* handle;
  void await_suspend(std::coroutine_handle<> self) const noexcept { *handle = self; }
};

}  // namespace

struct Signal::Waiter {
  explicit Waiter(Signal& owner) : signal(&owner), timer(owner.loop_) {
    owner.waiters_.push_back(this);
  }
  Waiter(const Waiter&) = delete;
  Waiter& operator=(const Waiter&) = delete;
  ~Waiter() {
    if (signal != nullptr) std::erase(signal->waiters_, this);
  }

  void wake_at(Instant when) {
    timer.set(when, [this] { handle.resume(); });
  }

  Signal* signal;
  Timer timer;
  std::coroutine_handle<> handle;
};

Signal::~Signal() {
  for (Waiter* waiter : waiters_) waiter->signal = nullptr;
}

Task<> Signal::wait(std::optional<Instant> deadline) {
  Waiter waiter(*this);
  if (deadline) waiter.wake_at(*deadline);
  const Park park{{}, &waiter.handle};
  co_await park;
}

void Signal::notify() {
  for (Waiter* waiter : waiters_) waiter->wake_at(loop_.now());
}

Task<> sleep_until(Loop& loop, Instant when) {
  Signal never(loop);
  co_await never.wait(when);
}

Task<> sleep_for(Loop& loop, Duration duration) {
  return sleep_until(loop, loop.now() + duration);
}

}  // namespace borda
