#pragma once

#include <span>
#include <vector>

#include "core/linear_algebra.h"

namespace borda {

/// One independent error of standard deviation 1, by what it does to the points' x and y.
struct PointError {
  linear::SparseVector x;
  linear::SparseVector y;
};

struct LineFit {
  double intercept = 0;
  double slope = 0;
  /// Each error's effect on the two, in the order of the errors.
  std::vector<double> intercept_effects;
  std::vector<double> slope_effects;
  std::vector<double> x_residuals;  ///< Each point minus its place on the line.
  std::vector<double> y_residuals;
  double chi_squared = 0;
  int dof = 0;
};

/// Generalised distance regression: the line y = intercept + slope × x, and the points on it, that
/// need the least sum of squared errors. Errors may be shared between points and between axes.
/// Numbers here have no unit. Throws linear::Singular if all x are equal or it does not converge.
///
/// Check: Pearson's points with York's weights give the slope −0.480533 with u = 0.057985.
[[nodiscard]] LineFit fit_line(std::span<const double> x, std::span<const double> y,
                               std::span<const PointError> errors);

}  // namespace borda
