#include "drivers/async/loop.h"

#include <algorithm>
#include <stdexcept>

namespace borda {

void Loop::run_until(const std::function<bool()>& finished) {
  while (!finished()) {
    // Input comes first: a reply that arrived while we were busy is not late.
    wait(timers_.empty() ? std::nullopt : std::optional(timers_.begin()->first.first));
    if (timers_.empty() || timers_.begin()->first.first > now()) continue;
    const auto due = timers_.extract(timers_.begin());
    due.mapped()();
  }
}

void Timer::set(Instant when, std::function<void()> action) {
  cancel();
  key_ = {when, ++loop_.timers_set_};
  loop_.timers_.emplace(*key_, std::move(action));
}

void Timer::set_after(Duration delay, std::function<void()> action) {
  set(loop_.now() + delay, std::move(action));
}

void Timer::cancel() {
  if (key_) loop_.timers_.erase(*key_);
  key_.reset();
}

bool Timer::pending() const {
  return key_ && loop_.timers_.contains(*key_);
}

void VirtualLoop::offload(std::function<void()> work, std::function<void()> done) {
  if (helper_ == nullptr) {
    work();
    return done();
  }
  helper_->offload(std::move(work), [this, done = std::move(done)] {
    --away_;
    done();
    back_();
  });
  ++away_;
}

void VirtualLoop::wait(std::optional<Instant> deadline) {
  if (!deadline) throw std::logic_error("the simulation waits for something that cannot happen");
  now_ = std::max(now_, *deadline);
}

}  // namespace borda
