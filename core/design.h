#pragma once

#include <vector>

#include "core/linear_algebra.h"
#include "core/problem.h"

namespace borda {

/// The equations of a problem: one row for each observation (+1 for a, −1 for b), then the
/// restraints. Gauss-Markov has one restraint for each reference, Lagrange one for their sum.
struct Design {
  linear::Matrix matrix;
  /// For each weight that is a reference, the row that its certified value goes into.
  std::vector<std::optional<std::size_t>> restraint_row;
};

[[nodiscard]] Design design_of(const Problem& problem);

/// The weights whose mass does not follow from the observations and the references.
[[nodiscard]] std::vector<WeightIndex> undetermined_weights(const Problem& problem);

}  // namespace borda
