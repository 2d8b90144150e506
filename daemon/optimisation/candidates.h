#pragma once

#include <optional>
#include <vector>

#include "core/design_search.h"
#include "daemon/model/scheme.h"

namespace borda {

/// The weights that a design is made of, heaviest first, and references first among equals.
[[nodiscard]] std::vector<WeightIndex> design_weights(const Scheme& scheme);

/// A comparison of two loads with the scheme's own cycle and air.
[[nodiscard]] Comparison comparison_of(const Scheme& scheme, const Load& a, const Load& b);

/// Every comparison of equal nominal values that fits the comparator, each once. Throws NoDesign if
/// there are over 100 000.
[[nodiscard]] std::vector<Comparison> feasible_comparisons(const Scheme& scheme,
                                                           std::optional<int> most_weights);

/// The standard uncertainty of each by the errors that are its own, and so that another design
/// could avoid. Nothing if the scheme says nothing of the comparator's scatter.
[[nodiscard]] std::optional<std::vector<Mass>> own_uncertainties(
    const Scheme& scheme, const std::vector<Comparison>& comparisons);

/// The unknowns are the weights, with the sum of the references held fixed. Under Gauss-Markov,
/// what their certificates say of their differences is the prior. `unit` is the uncertainty that
/// counts as 1; without `uncertainties` each comparison has that.
[[nodiscard]] DesignSpace space_of(const Scheme& scheme, const std::vector<Comparison>& comparisons,
                                   const std::optional<std::vector<Mass>>& uncertainties,
                                   std::optional<Mass> unit, bool relative);

}  // namespace borda
