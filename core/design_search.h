#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "core/linear_algebra.h"

namespace borda {

/// The choice of N observations, with repeats, that gives the least weighted sum of variances
/// (A-optimality). Numbers here have no unit: callers work in one throughout.
struct DesignSpace {
  /// Each possible observation of the unknowns, divided by its standard deviation.
  std::vector<linear::SparseVector> candidates;
  linear::Matrix prior;       ///< The inverse covariance of what is known without any.
  linear::Matrix importance;  ///< W of the criterion, tr(W × covariance).
  /// How far a choice is from what else is asked of it; 0 if it will do. It may be costly.
  std::function<double(std::span<const std::size_t> chosen)> shortfall;
};

struct FoundDesign {
  std::vector<std::size_t> chosen;  ///< Rising.
  double criterion = 0;
  double bound = 0;    ///< No design of that size has a lower criterion.
  bool exact = false;  ///< The search was exhaustive, and so this is the best.
};

/// Nothing if some unknown stays undetermined.
[[nodiscard]] std::optional<double> criterion_of(const DesignSpace& space,
                                                 std::span<const std::size_t> chosen);

/// A quick search makes a tenth of the starts, and neither bounds nor proves what it finds.
enum class Effort { quick, thorough };

/// Exchanges rows from many seeded starts, and then tries to prove or better the best by branch and
/// bound. Both stop after a fixed amount of work, so the result is the same on every machine.
///
/// The bound is that of the design with fractional counts: for any M with G = M⁻¹ W M⁻¹, every
/// other M' has tr(W M'⁻¹) ≥ tr(W M⁻¹)² / tr(G M'), by the Cauchy-Schwarz inequality.
///
/// Nothing if it finds no design that determines every unknown and has no shortfall.
[[nodiscard]] std::optional<FoundDesign> find_design(const DesignSpace& space, std::size_t count,
                                                     Effort effort = Effort::thorough);

}  // namespace borda
