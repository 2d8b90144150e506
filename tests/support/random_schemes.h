#pragma once

#include <random>
#include <string>

#include "core/quantity.h"

namespace borda::test {

struct RandomScheme {
  std::string kind;
  std::string yaml;
  /// The standard deviation that the planted noise gives a result, by hand calculation.
  Mass sd;
  /// What rounding can add, where there is too little noise to average it out.
  Mass rounding;
};

/// A short, sound night with the default guards: 3 to 10 cycles of some kind for two to four
/// kilograms, on one of four makes of comparator, with an exchanger or by hand, with one station or
/// two; or an aerostatic weighing. Its reference and its volumes are exactly as stated.
[[nodiscard]] RandomScheme random_scheme(std::mt19937_64& random);

}  // namespace borda::test
