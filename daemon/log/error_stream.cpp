#include "daemon/log/error_stream.h"

#include <cstdio>

namespace borda {
namespace {

/// If this fails, nobody is left to tell.
void put(const std::string& text) {
  std::fwrite(text.data(), 1, text.size(), stderr);
}

}  // namespace

ErrorStream::ErrorStream(bool wait) {
  if (!wait) writer_ = std::thread([this] { drain(); });
}

ErrorStream::~ErrorStream() {
  if (!writer_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
  }
  changed_.notify_one();
  writer_.join();
}

void ErrorStream::write(std::string text) {
  if (!writer_.joinable()) return put(text);
  // Our choice, which bounds the memory while nobody reads the stream.
  constexpr std::size_t most_waiting = 4096;
  {
    const std::lock_guard lock(mutex_);
    if (waiting_.size() == most_waiting) waiting_.pop_front();
    waiting_.push_back(std::move(text));
  }
  changed_.notify_one();
}

void ErrorStream::drain() {
  std::unique_lock lock(mutex_);
  for (;;) {
    changed_.wait(lock, [this] { return closing_ || !waiting_.empty(); });
    if (waiting_.empty()) return;
    const std::string text = std::move(waiting_.front());
    waiting_.pop_front();
    lock.unlock();
    put(text);
    lock.lock();
  }
}

}  // namespace borda
