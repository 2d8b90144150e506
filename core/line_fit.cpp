#include "core/line_fit.h"

#include <cmath>

namespace borda {
namespace {

/// One step of Gauss and Helmert's method: with the slope so far, an error in x counts as one in y.
LineFit improve(const LineFit& last, std::span<const double> x, std::span<const double> y,
                std::span<const PointError> errors) {
  linear::Matrix design(x.size(), 2);
  std::vector<double> observed;
  for (std::size_t i = 0; i < x.size(); ++i) {
    design(i, 0) = 1;
    design(i, 1) = x[i] - last.x_residuals[i];
    observed.push_back(y[i] - last.slope * last.x_residuals[i]);
  }
  std::vector<linear::SparseVector> combined;
  for (const PointError& error : errors) {
    linear::SparseVector& effect = combined.emplace_back(error.y);
    for (const auto& [point, value] : error.x) effect.push_back({point, -last.slope * value});
  }

  const linear::Factorised factorised(design);
  if (!factorised.determines_all()) throw linear::Singular("the points do not determine a line");
  const linear::Matrix estimator = factorised.best_estimator(combined);
  const std::vector<double> line = linear::product(estimator, observed);
  const linear::Matrix effects = linear::product(estimator, combined);
  const linear::Closure closure = factorised.closure(combined, observed);

  LineFit fit{.intercept = line[0],
              .slope = line[1],
              .x_residuals = std::vector<double>(x.size()),
              .y_residuals = std::vector<double>(x.size()),
              .chi_squared = closure.chi_squared,
              .dof = closure.dof};
  for (std::size_t k = 0; k < errors.size(); ++k) {
    fit.intercept_effects.push_back(effects(0, k));
    fit.slope_effects.push_back(effects(1, k));
    // The likeliest value of this error.
    const double size = linear::dot(combined[k], closure.weighted_residuals);
    for (const auto& [point, value] : errors[k].x) fit.x_residuals[point] += size * value;
    for (const auto& [point, value] : errors[k].y) fit.y_residuals[point] += size * value;
  }
  return fit;
}

}  // namespace

LineFit fit_line(std::span<const double> x, std::span<const double> y,
                 std::span<const PointError> errors) {
  constexpr int most_steps = 200;
  LineFit fit{.x_residuals = std::vector<double>(x.size())};
  for (int step = 0; step < most_steps; ++step) {
    const double before = fit.slope;
    fit = improve(fit, x, y, errors);
    double variance = 0;
    for (const double effect : fit.slope_effects) variance += effect * effect;
    const double tolerance = 1e-8 * std::sqrt(variance) + 1e-11 * std::abs(fit.slope);
    if (step > 0 && std::abs(fit.slope - before) <= tolerance) return fit;
  }
  throw linear::Singular("the regression does not converge");
}

}  // namespace borda
