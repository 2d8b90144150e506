#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/linear_algebra.h"

namespace borda {

/// How readings are best shared among some weighings, so that the worst of several results reaches
/// its goal soonest. Numbers here have no unit: each unknown counts in units of its goal.
struct SharingProblem {
  /// What one reading of it tells: independent observations of variance 1.
  using Weighing = std::vector<linear::SparseVector>;

  std::size_t unknowns = 0;
  std::vector<Weighing> weighings;
  linear::SparseVector restraint;  ///< A combination of the unknowns that is known.
};

/// For each of the `chosen` weighings, the readings that bring every variance down to 1. They are
/// not whole numbers, and they are vast if some unknown is undetermined.
///
/// It is the multiplicative algorithm for a weighted sum of variances, while the weights move to
/// the worst results. The number of steps is fixed, so the result is the same on every machine.
///
/// Check: one weighing that observes x₁ − x₂ with the factor 0.1, and x₁ known, needs 100 readings.
[[nodiscard]] std::vector<double> readings_needed(const SharingProblem& problem,
                                                  std::span<const std::size_t> chosen);

}  // namespace borda
