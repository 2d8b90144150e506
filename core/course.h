#pragma once

#include <optional>
#include <span>

#include "core/cycle.h"

/// Whether a comparison's difference stays the same from its first cycle to its last.
namespace borda {

/// A change of the difference, against the scatter that is left when it is taken out.
struct Change {
  Mass size;
  double score = 0;  ///< Student's t, with two degrees of freedom fewer than there are cycles.
};

struct Course {
  int cycles = 0;  ///< That share no reading. One long series is cut into such.
  int readings = 0;
  Change trend;           ///< By a straight line, over all the readings.
  Change step;            ///< The most significant one that has two cycles on either side.
  double step_after = 0;  ///< That share of the readings.

  /// Whether it exceeds what chance gives with this risk.
  [[nodiscard]] bool has_trend(double risk) const;
  [[nodiscard]] bool has_step(double risk) const;

  /// A load that is still settling is off by its rate of change times its time constant, even where
  /// the cycles barely show that rate. This takes the time of 60 readings for that constant, and of
  /// the rate's square what exceeds chance at this risk. It is zero for fewer than eight cycles.
  [[nodiscard]] Mass settling_u(double risk) const;
};

/// Of one of the pattern's pairs. Rounding to `digit` can move a difference for many cycles on end,
/// so it counts beside the scatter. Nothing for fewer than four cycles, or without any scatter.
[[nodiscard]] std::optional<Course> course_of(std::span<const Series> series, CyclePattern pattern,
                                              int drift_order, std::size_t pair, Mass digit);

/// The largest power of ten of which all differences between the readings are multiples. Zero if
/// there is none, or if all are the same.
[[nodiscard]] Mass last_digit_of(std::span<const Series> series);

}  // namespace borda
