#include "daemon/engine/move_times.h"

#include <algorithm>

namespace borda {
namespace {

using namespace std::chrono_literals;

Duration lower_median(std::deque<Duration> times) {
  std::ranges::sort(times);
  return times[(times.size() - 1) / 2];
}

}  // namespace

std::optional<Duration> MoveTimes::observe(Move move, Duration took) {
  // The median of five is not moved by two slow moves.
  constexpr std::size_t kept = 5;
  std::deque<Duration>& times = times_[move];
  times.push_back(took);
  if (times.size() > kept) times.pop_front();
  // The second leaves room for the jitter of a line and a busy host.
  const Duration expected = usual(move);
  return took > 2 * expected + 1s ? std::optional(expected) : std::nullopt;
}

Duration MoveTimes::usual(Move move) const {
  const std::deque<Duration>& own = times_.at(move);
  if (own.size() > 1) return lower_median(own);
  std::optional<Duration> slowest_other;
  for (const auto& [other, times] : times_) {
    if (other != move && other.first != other.second)
      slowest_other = std::max(slowest_other.value_or(Duration{}), lower_median(times));
  }
  return std::min(own.front(), 4 * slowest_other.value_or(own.front()));
}

}  // namespace borda
