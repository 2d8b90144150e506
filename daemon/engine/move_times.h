#pragma once

#include <deque>
#include <map>
#include <optional>
#include <utility>

#include "core/time.h"

namespace borda {

/// Learns how long an exchanger takes from each position to each other, so that the readings of a
/// comparison can be spaced evenly without one slow move setting the pace for all.
class MoveTimes {
 public:
  using Move = std::pair<int, int>;  ///< From one position to another, or to the same.

  /// Takes in a move that has ended. Gives its usual time, if it took far longer than that.
  std::optional<Duration> observe(Move move, Duration took);

  /// The median of its last five times. A move that has been made only once counts for no more
  /// than four times the slowest other turn.
  [[nodiscard]] Duration usual(Move move) const;

 private:
  std::map<Move, std::deque<Duration>> times_;
};

}  // namespace borda
