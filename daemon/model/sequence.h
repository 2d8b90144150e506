#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/weight.h"

namespace borda {

/// One reading of a sequence.
struct Weighing {
  Load load;                  ///< Empty for a zero.
  std::string where;          ///< On the pan, if not simply on it: "front".
  bool starts_cycle = false;  ///< Any time may pass before it.
  bool from_empty = false;    ///< The pan is emptied first, so that no hysteresis enters.
};

/// Readings that belong together without being a comparison: one test point of a microbalance, or
/// one test of an assessment. Like a cycle, it is done whole or done again.
struct Sequence {
  enum class Kind { test_point, repeatability, eccentricity, hysteresis, linearity, sensitivity };

  Kind kind;
  std::string title;
  std::vector<Weighing> weighings;
  std::vector<Mass> readings;  ///< Typed in. Empty if they are to be measured.

  void add_cycle(const std::vector<Load>& loads) {
    for (const Load& load : loads) weighings.push_back({load, "", &load == loads.data()});
  }
};

}  // namespace borda
