#include "core/line_fit.h"

#include <algorithm>
#include <cmath>

namespace borda {
namespace {

/// One step of Gauss and Helmert's method: with the slopes so far, an error in x counts as one in
/// y.
LineFit improve(const LineFit& last, std::span<const LinePoint> points,
                std::span<const PointError> errors) {
  std::vector<LinePoint> adjusted(points.begin(), points.end());
  std::vector<double> slopes;
  std::vector<double> observed;
  for (std::size_t i = 0; i < points.size(); ++i) {
    adjusted[i].x -= last.x_residuals[i];
    observed.push_back(points[i].y -
                       slopes.emplace_back(last.slope_at(points[i])) * last.x_residuals[i]);
  }
  std::vector<linear::SparseVector> combined;
  for (const PointError& error : errors) {
    linear::SparseVector& effect = combined.emplace_back(error.y);
    for (const auto& [point, value] : error.x) effect.push_back({point, -slopes[point] * value});
  }

  const linear::Factorised factorised(design_of_lines(adjusted, last.lines.size()));
  if (!factorised.determines_all()) throw linear::Singular("the points do not determine a line");
  const linear::Matrix estimator = factorised.best_estimator(combined);
  const std::vector<double> estimate = linear::product(estimator, observed);
  const linear::Matrix effects = linear::product(estimator, combined);
  const linear::Closure closure = factorised.closure(combined, observed);

  LineFit fit{.x_residuals = std::vector<double>(points.size()),
              .y_residuals = std::vector<double>(points.size()),
              .chi_squared = closure.chi_squared,
              .dof = closure.dof};
  for (std::size_t first = 0; first < estimate.size(); first += 2) {
    FittedLine& line = fit.lines.emplace_back(FittedLine{estimate[first], estimate[first + 1]});
    for (std::size_t k = 0; k < errors.size(); ++k) {
      line.intercept_effects.push_back(effects(first, k));
      line.slope_effects.push_back(effects(first + 1, k));
    }
  }
  for (std::size_t k = 0; k < errors.size(); ++k) {
    // The likeliest value of this error.
    const double size = linear::dot(combined[k], closure.weighted_residuals);
    for (const auto& [point, value] : errors[k].x) fit.x_residuals[point] += size * value;
    for (const auto& [point, value] : errors[k].y) fit.y_residuals[point] += size * value;
  }
  return fit;
}

bool stands_still(const FittedLine& line, const FittedLine& before) {
  double variance = 0;
  for (const double effect : line.slope_effects) variance += effect * effect;
  return std::abs(line.slope - before.slope) <=
         1e-8 * std::sqrt(variance) + 1e-11 * std::abs(line.slope);
}

}  // namespace

double LineFit::slope_at(const LinePoint& point) const {
  double slope = 0;
  for (const auto& [line, share] : point.shares) slope += share * lines[line].slope;
  return slope;
}

linear::Matrix design_of_lines(std::span<const LinePoint> points, std::size_t lines) {
  linear::Matrix design(points.size(), 2 * lines);
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (const auto& [line, share] : points[i].shares) {
      design(i, 2 * line) = share;
      design(i, 2 * line + 1) = share * points[i].x;
    }
  }
  return design;
}

LineFit fit_lines(std::span<const LinePoint> points, std::span<const PointError> errors,
                  std::size_t lines) {
  // Our choice. It only ends an iteration that does not converge.
  constexpr int most_steps = 200;
  LineFit fit{.lines = std::vector<FittedLine>(lines),
              .x_residuals = std::vector<double>(points.size())};
  for (int step = 0; step < most_steps; ++step) {
    const std::vector<FittedLine> before = fit.lines;
    fit = improve(fit, points, errors);
    if (step > 0 && std::ranges::equal(fit.lines, before, stands_still)) return fit;
  }
  throw linear::Singular("the regression does not converge");
}

}  // namespace borda
