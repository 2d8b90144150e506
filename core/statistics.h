#pragma once

#include <span>

#include "core/quantity.h"

namespace borda {

struct Sample {
  Mass mean;
  Mass sd;  ///< Of one value. Zero if there is only one.
  int dof = 0;
};

[[nodiscard]] Sample describe_sample(std::span<const Mass> values);

/// The value that s²/σ² stays below with the given probability, σ being known: χ²(p, dof)/dof.
[[nodiscard]] double variance_ratio_limit(double probability, int dof);

/// The same where σ is itself an estimate with `other_dof` degrees of freedom: F(p, dof, other).
[[nodiscard]] double variance_ratio_limit(double probability, int dof, int other_dof);

/// The factor k for which |t| < k has the given probability, by Student's distribution.
[[nodiscard]] double student_factor(double probability, double dof);

}  // namespace borda
