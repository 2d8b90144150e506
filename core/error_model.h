#pragma once

#include <functional>
#include <optional>
#include <span>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "core/design.h"
#include "core/linear_algebra.h"
#include "core/problem.h"

namespace borda {

/// A problem whose statements contradict each other.
class ModelError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A cause of error with its effects.
///
/// Correlated quantities are written as sums of such inputs. The covariance of anything computed
/// from them is then a sum of squares, and so is its budget.
struct ErrorInput {
  Cause cause;
  linear::SparseVector effect_mg;  ///< On the rows of the design.
  linear::SparseVector direct_mg;  ///< Or else on the results, after the solution.

  /// Where the measurement model is not linear in it, the quantity behind `effect_mg`:
  std::optional<WeightIndex> weight;  ///< Whose volume or expansion it is.
  linear::SparseVector air_kg_m3;     ///< What it does to each observation's air density.
};

/// Every error of the problem's rows (RealMass manual, equations 31 to 55).
/// Throws ModelError if the stated correlations cannot all hold.
[[nodiscard]] std::vector<ErrorInput> error_inputs(const Problem& problem, const Design& design,
                                                   std::span<const Mass> masses);

using SourceFilter = std::function<bool(Source)>;

/// The effects on the rows, of all inputs or of those whose source is `wanted`.
[[nodiscard]] std::vector<linear::SparseVector> row_effects(std::span<const ErrorInput> inputs,
                                                            const SourceFilter& wanted = {});

/// The root sum of squares of an observation's repeatability, resolution and added uncertainty.
[[nodiscard]] Mass scatter_u(const Observation& observation, const Problem& problem);

}  // namespace borda
