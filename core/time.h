#pragma once

#include <chrono>

namespace borda {

using Duration = std::chrono::microseconds;
/// Monotonic time, for deadlines and drift. It has no meaning across a reboot.
using Instant = std::chrono::time_point<std::chrono::steady_clock, Duration>;
/// Calendar time, for people. It may be stepped at any moment.
using UtcTime = std::chrono::time_point<std::chrono::system_clock, Duration>;

/// For commands and the store. Whatever measures asks its loop, whose time may be simulated.
[[nodiscard]] inline UtcTime wall_clock() {
  return std::chrono::floor<Duration>(std::chrono::system_clock::now());
}

/// One moment on both clocks.
struct Timestamp {
  Instant monotonic;
  UtcTime utc;
};

[[nodiscard]] constexpr double in_seconds(Duration duration) {
  return std::chrono::duration<double>(duration).count();
}

[[nodiscard]] constexpr Duration from_seconds(double seconds) {
  return std::chrono::round<Duration>(std::chrono::duration<double>(seconds));
}

}  // namespace borda
