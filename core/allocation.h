#pragma once

#include <optional>
#include <vector>

#include "core/quantity.h"
#include "core/time.h"

namespace borda {

/// Where further cycles bring several results to their goals soonest, the estimator being as it is.
struct Allotment {
  /// Comparisons that are measured together.
  struct Weighing {
    int cycles = 0;  ///< That it has, or will have in any case.
    int most_cycles = 0;
    Duration cycle_time{};
    /// What its repeatability adds to the variance of each result, times its number of cycles.
    std::vector<double> variance_mg2;
  };
  struct Aim {
    double floor_mg2 = 0;  ///< The variance that no number of cycles removes.
    Mass goal;             ///< Of the standard uncertainty.
    /// The part of the floor that is a scatter between comparisons. It is known so roughly that a
    /// repeatability of half its size is as good as none.
    double between_mg2 = 0;
  };

  std::vector<Weighing> weighings;
  std::vector<Aim> aims;
  std::optional<Duration> time_left;
};

enum class Ending {
  reached,
  /// Endless cycles would take less than 2 % off each uncertainty that is above its goal, or the
  /// scatter between comparisons outweighs what they would take off.
  useless,
  out_of_time,
  exhausted,  ///< The weighings that matter have their most cycles.
};

struct Allocation {
  std::vector<int> cycles;  ///< In all, for each weighing.
  Ending ending = Ending::reached;
};

/// Adds cycles one by one, each where it does most for its time to those results that are furthest
/// from their goals.
[[nodiscard]] Allocation allocate(const Allotment& allotment);

}  // namespace borda
