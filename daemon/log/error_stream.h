#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <string>
#include <thread>

namespace borda {

/// Standard error, written so that a stalled terminal or pipe never holds up a reading: a thread of
/// its own does the writing, and the oldest lines are dropped when too many wait. spdlog's
/// asynchronous logger does the same, but its thread wakes every ten seconds for nothing.
class ErrorStream {
 public:
  /// With `wait`, the caller's own thread writes.
  explicit ErrorStream(bool wait);
  ErrorStream(const ErrorStream&) = delete;
  ErrorStream& operator=(const ErrorStream&) = delete;
  /// Waits until all is written.
  ~ErrorStream();

  void write(std::string text);

 private:
  void drain();

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::string> waiting_;
  bool closing_ = false;
  std::thread writer_;
};

}  // namespace borda
