#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <utility>

#include "core/time.h"
#include "drivers/async/task.h"

namespace borda {

/// The one clock and the one thread of everything that touches instruments.
class Loop {
 public:
  Loop() = default;
  Loop(const Loop&) = delete;
  Loop& operator=(const Loop&) = delete;
  virtual ~Loop() = default;

  [[nodiscard]] virtual Instant now() const = 0;
  [[nodiscard]] virtual UtcTime utc() const = 0;
  [[nodiscard]] Timestamp timestamp() const { return {now(), utc()}; }

  /// Handles input and timers until `finished` holds.
  void run_until(const std::function<bool()>& finished);

  /// Runs a task to its end and gives its value.
  template <class T>
  T run(Task<T> task) {
    Job<T> job(std::move(task));
    run_until([&] { return job.done(); });
    return job.result();
  }

  /// Does long work where it can hold up neither an instrument nor other such work, then calls
  /// `done` from the loop. The work must not throw, and must own all that it uses. See
  /// `in_background`.
  virtual void offload(std::function<void()> work, std::function<void()> done) = 0;

 protected:
  /// Handles any input that is ready. If there is none, waits for some, at most until `deadline`.
  virtual void wait(std::optional<Instant> deadline) = 0;

 private:
  friend class Timer;
  using TimerKey = std::pair<Instant, std::uint64_t>;  // Timers of one moment fire in order.
  std::map<TimerKey, std::function<void()>> timers_;
  std::uint64_t timers_set_ = 0;
};

/// One pending call on a loop. Setting it again or destroying it cancels the call.
class Timer {
 public:
  explicit Timer(Loop& loop) : loop_(loop) {}
  Timer(const Timer&) = delete;
  Timer& operator=(const Timer&) = delete;
  ~Timer() { cancel(); }

  void set(Instant when, std::function<void()> action);
  void set_after(Duration delay, std::function<void()> action);
  void cancel();
  [[nodiscard]] bool pending() const;

 private:
  Loop& loop_;
  std::optional<Loop::TimerKey> key_;
};

/// A loop whose clock jumps to the next timer, so that a night takes no time.
class VirtualLoop final : public Loop {
 public:
  explicit VirtualLoop(UtcTime start) : start_(start) {}

  [[nodiscard]] Instant now() const override { return now_; }
  [[nodiscard]] UtcTime utc() const override { return start_ + now_.time_since_epoch(); }

  /// The clock stands still meanwhile: the work is done at once, or else by the helper.
  void offload(std::function<void()> work, std::function<void()> done) override;

  /// For a loop that is itself turned from `helper`, which its work must not hold up. While
  /// `work_is_away`, this loop must neither be turned nor destroyed. `back` tells of the end.
  void offload_to(Loop& helper, std::function<void()> back) {
    helper_ = &helper;
    back_ = std::move(back);
  }
  [[nodiscard]] bool work_is_away() const { return away_ > 0; }

  /// Steps the calendar clock, as an administrator or a time server might.
  void step_clock(Duration step) { start_ += step; }

 private:
  void wait(std::optional<Instant> deadline) override;

  UtcTime start_;
  Instant now_;
  Loop* helper_ = nullptr;
  std::function<void()> back_;
  int away_ = 0;
};

}  // namespace borda
