#pragma once

#include <algorithm>
#include <exception>
#include <optional>

#include "drivers/async/signal.h"

namespace borda {

/// A wish that the run should end, from the weakest to the strongest.
enum class Halt { none, interrupt, pause, abort };

/// Unwinds the engine's work when a halt is wanted.
class Halted : public std::exception {};

/// Carries a halt from outside to the engine's waits. A move is never such a wait: it is left to
/// end, since nothing can be said to a handler while it moves.
class HaltSwitch {
 public:
  explicit HaltSwitch(Loop& loop) : loop_(loop), changed_(loop) {}

  /// May be asked for any number of times; the strongest wish stands.
  void request(Halt halt) {
    halt_ = std::max(halt_, halt);
    changed_.notify();
  }
  [[nodiscard]] Halt requested() const { return halt_; }

  void check() const {
    if (halt_ != Halt::none) throw Halted();
  }

  /// Does the work, but drops it and throws Halted as soon as a halt is wanted.
  template <class T>
  Task<T> interruptibly(Task<T> work) {
    check();
    Job<T> job(std::move(work), [this] { changed_.notify(); });
    while (!job.done()) {
      co_await changed_.wait();
      if (!job.done()) check();
    }
    co_return job.result();
  }

  /// The same with a deadline, at which the work is dropped too. Says whether it was done.
  Task<bool> until(Instant deadline, Task<> work) {
    check();
    Job<> job(std::move(work), [this] { changed_.notify(); });
    while (!job.done() && loop_.now() < deadline) {
      co_await changed_.wait(deadline);
      if (!job.done()) check();
    }
    if (job.done()) job.result();
    co_return job.done();
  }

  Task<> sleep(Duration duration) {
    const Instant end = loop_.now() + duration;
    for (check(); loop_.now() < end; check()) co_await changed_.wait(end);
  }

 private:
  Loop& loop_;
  Signal changed_;
  Halt halt_ = Halt::none;
};

}  // namespace borda
