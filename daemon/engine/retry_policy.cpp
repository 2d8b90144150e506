#include "daemon/engine/retry_policy.h"

#include <algorithm>

namespace borda {

using namespace std::chrono_literals;

std::optional<Duration> RetryPolicy::after(Trouble trouble, Duration lost, int most_doubts) {
  // Our choice: even a short `retry_for` allows two more tries.
  constexpr int least_tries = 3;
  if (failures_++ > 0) spent_ += lost;
  if (trouble == Trouble::lasting) return std::nullopt;
  if (trouble == Trouble::doubt) {
    return ++doubts_ < most_doubts ? std::optional<Duration>(0s) : std::nullopt;
  }
  if (trouble == Trouble::failed_move && ++failed_moves_ >= least_tries) return std::nullopt;
  // Our choice: ten minutes for another program to release what it has locked.
  const Duration patience =
      trouble == Trouble::locked ? std::max<Duration>(patience_, 10min) : patience_;
  if (failures_ >= least_tries && spent_ >= patience) return std::nullopt;
  if (failures_ == 1) return 0s;
  const Duration longest = std::clamp<Duration>(patience_ / 10, 1s, 1min);
  return std::min<Duration>(1s * (1 << std::min(failures_ - 2, 10)), longest);
}

}  // namespace borda
