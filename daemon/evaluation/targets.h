#pragma once

#include <optional>
#include <string>
#include <vector>

#include "daemon/evaluation/result.h"

namespace borda {

/// One weight's uncertainty against what is wanted of it.
struct Attainment {
  WeightIndex weight;  ///< In the lab.
  Target::Of of;
  Target::Goal goal;
  Mass achieved;  ///< Expanded, if the goal is.
  Mass floor;     ///< What would be left of that after endless cycles.
  double k = 1;   ///< By which both were expanded.
  std::string largest_source;
  Mass between;  ///< What a scatter that was found between comparisons adds to u.

  [[nodiscard]] bool met() const { return achieved <= goal.uncertainty * (1 + 1e-9); }
};

/// For each weight of the scheme's target. Without one, for each unknown weight that has a class:
/// a third of its maximum permissible error (OIML R 111-1, 5.2).
[[nodiscard]] std::vector<Attainment> attainments_of(const Result& result);

/// The budget line with the largest share.
[[nodiscard]] std::string largest_source_of(const Assessed& value);

}  // namespace borda
