#pragma once

#include <coroutine>
#include <exception>
#include <functional>
#include <optional>
#include <utility>

namespace borda {

namespace detail {
template <class T>
struct TaskResult {
  std::optional<T> value;
  void return_value(T result) { value = std::move(result); }
  T take() { return std::move(*value); }
};
template <>
struct TaskResult<void> {
  void return_void() {}
  void take() {}
};
}  // namespace detail

/// A coroutine that starts when it is awaited. Destroying it cancels whatever it is waiting for.
///
/// Asio's own `awaitable` is tied to a real clock and, in Boost 1.74, cannot be cancelled.
///
/// g++ 12 destroys temporary aggregates and lambdas twice inside a `co_await` expression, and
/// mishandles `co_await` in conditions. Name such objects, and the result, on a line of their own.
template <class T = void>
class [[nodiscard]] Task {
 public:
  struct promise_type;  // NOLINT(readability-identifier-naming): the language names it.
  using Handle = std::coroutine_handle<promise_type>;

  struct promise_type : detail::TaskResult<T> {  // NOLINT(readability-identifier-naming)
    std::coroutine_handle<> continuation = std::noop_coroutine();
    std::exception_ptr error;

    struct Finish : std::suspend_always {
      std::coroutine_handle<> await_suspend(Handle self) noexcept {
        return self.promise().continuation;
      }
    };
    Task get_return_object() { return Task(Handle::from_promise(*this)); }
    std::suspend_always initial_suspend() noexcept { return {}; }
    Finish final_suspend() noexcept { return {}; }
    void unhandled_exception() { error = std::current_exception(); }
  };

  Task(Task&& other) noexcept : handle_(std::exchange(other.handle_, {})) {}
  Task(const Task&) = delete;
  Task& operator=(const Task&) = delete;
  Task& operator=(Task&&) = delete;
  ~Task() {
    if (handle_) handle_.destroy();
  }

  [[nodiscard]] bool await_ready() const noexcept { return false; }
  std::coroutine_handle<> await_suspend(std::coroutine_handle<> waiting) noexcept {
    handle_.promise().continuation = waiting;
    return handle_;
  }
  T await_resume() {
    if (handle_.promise().error) std::rethrow_exception(handle_.promise().error);
    return handle_.promise().take();
  }

 private:
  explicit Task(Handle handle) : handle_(handle) {}
  Handle handle_;
};

/// A task that runs on its own from the moment of construction. Destroying the job cancels it.
template <class T = void>
class Job {
 public:
  /// `on_done` is called from inside the task, so it must not destroy the job.
  explicit Job(Task<T> task, std::function<void()> on_done = {})
      : on_done_(std::move(on_done)), root_(run(std::move(task))) {
    root_.await_suspend(std::noop_coroutine()).resume();
  }
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  ~Job() = default;

  [[nodiscard]] bool done() const { return done_; }

  /// The task's value, or its exception. Only when done.
  T result() { return root_.await_resume(); }

 private:
  Task<T> run(Task<T> task) {
    std::exception_ptr error;
    detail::TaskResult<T> outcome;
    try {
      if constexpr (std::is_void_v<T>) {
        co_await std::move(task);
      } else {
        outcome.value = co_await std::move(task);
      }
    } catch (...) {
      error = std::current_exception();
    }
    done_ = true;
    if (on_done_) on_done_();
    if (error) std::rethrow_exception(error);
    co_return outcome.take();
  }

  bool done_ = false;
  std::function<void()> on_done_;
  Task<T> root_;
};

}  // namespace borda
