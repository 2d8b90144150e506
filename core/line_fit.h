#pragma once

#include <span>
#include <vector>

#include "core/linear_algebra.h"

namespace borda {

/// A point whose y is a sum of lines at its x.
struct LinePoint {
  double x = 0;
  double y = 0;
  linear::SparseVector shares{{0, 1}};  ///< Of each line in y.
};

/// One independent error of standard deviation 1, by what it does to the points' x and y.
struct PointError {
  linear::SparseVector x;
  linear::SparseVector y;
};

struct FittedLine {
  double intercept = 0;
  double slope = 0;
  /// Each error's effect on the two, in the order of the errors.
  std::vector<double> intercept_effects;
  std::vector<double> slope_effects;
};

struct LineFit {
  std::vector<FittedLine> lines;
  std::vector<double> x_residuals;  ///< Each point minus its place on its sum of lines.
  std::vector<double> y_residuals;
  double chi_squared = 0;
  int dof = 0;

  [[nodiscard]] double slope_at(const LinePoint& point) const;
};

/// From each line's intercept and slope in turn to the points' y.
[[nodiscard]] linear::Matrix design_of_lines(std::span<const LinePoint> points, std::size_t lines);

/// Generalised distance regression: the lines y = intercept + slope × x, and the points on them,
/// that need the least sum of squared errors. Errors may be shared between points and between axes.
/// Numbers here have no unit. Throws linear::Singular if the points do not determine the lines or
/// it does not converge.
///
/// Check: Pearson's points with York's weights give the slope −0.480533 with u = 0.057985.
[[nodiscard]] LineFit fit_lines(std::span<const LinePoint> points,
                                std::span<const PointError> errors, std::size_t lines = 1);

}  // namespace borda
