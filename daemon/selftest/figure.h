#pragma once

#include <cmath>
#include <string>

namespace borda::selftest {

/// A computed number beside the one that it should be. Its name says its unit, as in a result's
/// JSON.
struct Figure {
  std::string name;
  double expected = 0;
  double computed = 0;
  double tolerance = 0;

  [[nodiscard]] bool holds() const { return std::abs(computed - expected) <= tolerance; }
};

}  // namespace borda::selftest
