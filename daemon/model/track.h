#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "core/quantity.h"
#include "core/time.h"

namespace borda {

/// One quantity of a logger's files through time, in its base unit. Times count from any origin.
class Track {
 public:
  struct Sample {
    Duration time;
    Uncertain<double> value;
  };
  /// Why there is no value. Without `before` or `after`, the log ends on that side.
  struct Uncovered {
    std::optional<Duration> before;
    std::optional<Duration> after;
  };
  /// The log has this time twice with different values, as when its clock was put back.
  struct Ambiguous {};

  Track() = default;
  /// Each file's samples are in its own order, oldest or newest first. Without `longest_gap`, it
  /// bridges four of its usual intervals, as for a station, but 5 min at least and 2 h at most.
  Track(std::vector<std::vector<Sample>> files, std::optional<Duration> longest_gap);

  [[nodiscard]] bool empty() const { return pieces_.empty(); }
  /// Linear between the samples on either side.
  [[nodiscard]] std::variant<Uncertain<double>, Uncovered, Ambiguous> at(Duration time) const;
  /// The last digit that its values show in that unit, 1 at most. Zero if they never change.
  [[nodiscard]] double digit(double unit) const;

 private:
  std::vector<std::vector<Sample>> pieces_;  ///< In each, the times rise.
  Duration longest_gap_{};
};

}  // namespace borda
