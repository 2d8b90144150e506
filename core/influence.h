#pragma once

#include <span>
#include <vector>

#include "core/solve.h"

/// What errors that a solution does not hold would do to it.
namespace borda {

/// For each weight, the root sum of squares of what these errors of the rows would do to it.
[[nodiscard]] std::vector<Mass> effects_of(const Solution& solution,
                                           std::span<const linear::SparseVector> errors_mg);

/// Whether an error of this effect would move an uncertainty by a tenth or more.
[[nodiscard]] inline bool matters_beside(Mass effect, Mass u) {
  return effect > u / 2;
}

/// The variances of a weight's mass and conventional mass, or changes of them, in mg².
struct Variances {
  double mass_mg2 = 0;
  double conventional_mg2 = 0;
};

/// The correlation that a certified mass has with the volume if it came from a weighing in air.
/// Zero for a weight whose certificate states the correlation, or does not need one.
[[nodiscard]] double likely_mass_volume_correlation(const Weight& weight);

/// For each weight, how its variances would change if `reference` had that likely correlation.
/// `weight` is that reference as its certificate states it.
[[nodiscard]] std::vector<Variances> change_by_correlation(const Problem& problem,
                                                           const Solution& solution,
                                                           WeightIndex reference,
                                                           const Weight& weight);

}  // namespace borda
