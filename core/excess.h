#pragma once

#include "core/problem.h"

/// The scatter between comparisons that their cycles cannot see: a load that sits a little
/// differently for a whole comparison, or a draught that lasts as long.
namespace borda {

/// The largest such scatter that counts as ordinary, over the comparisons' repeatability.
inline constexpr double ordinary_excess = 5;

/// The variance, in units of one for which χ² would gain `gain`, that explains a χ² of `dof`
/// degrees of freedom. This is DerSimonian and Laird's moment estimate, but for one thing. A few
/// spare rows easily hide an excess, so it counts from the χ² that chance alone exceeds two times
/// in three, and not from its mean.
///
/// Check: χ² = 9 with 3 degrees of freedom and a gain of 3 gives (9 − 1.568)/3 = 2.477.
[[nodiscard]] double excess_variance(double chi_squared, int dof, double gain);

/// Adds that scatter to each observation that has a `cycle_sd`, with the degrees of freedom of the
/// spare rows that show it: first within each part, and then between parts that share weights.
///
/// Says whether there is more of it anywhere than chance would give once in 1000 times. A run
/// to a target asks that again and again.
bool add_excess_scatter(Problem& problem);

}  // namespace borda
