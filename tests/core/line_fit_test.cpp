#include "core/line_fit.h"

#include <gmock/gmock.h>

#include "core/assessment.h"

namespace borda {
namespace {

double length_of(const std::vector<double>& effects) {
  return std::sqrt(std::inner_product(effects.begin(), effects.end(), effects.begin(), 0.0));
}

TEST(LineFit, PearsonsPointsWithYorksWeights) {
  const std::vector x{0.0, 0.9, 1.8, 2.6, 3.3, 4.4, 5.2, 6.1, 6.5, 7.4};
  const std::vector y{5.9, 5.4, 4.4, 4.6, 3.5, 3.7, 2.8, 2.8, 2.4, 1.5};
  const std::vector<double> x_weights{1000, 1000, 500, 800, 200, 80, 60, 20, 1.8, 1};
  const std::vector<double> y_weights{1, 1.8, 4, 8, 20, 20, 70, 70, 100, 500};
  std::vector<LinePoint> points;
  std::vector<PointError> errors;
  for (std::size_t i = 0; i < x.size(); ++i) {
    points.push_back({x[i], y[i]});
    errors.push_back({{{i, 1 / std::sqrt(x_weights[i])}}, {}});
    errors.push_back({{}, {{i, 1 / std::sqrt(y_weights[i])}}});
  }
  // ODRPACK's figures, to a unit of their last place.
  const LineFit fit = fit_lines(points, errors);
  const FittedLine& line = fit.lines.at(0);
  EXPECT_NEAR(line.slope, -0.480533, 1e-6);
  EXPECT_NEAR(length_of(line.slope_effects), 0.057985, 1e-6);
  EXPECT_NEAR(line.intercept, 5.479910, 1e-6);
  EXPECT_NEAR(length_of(line.intercept_effects), 0.294971, 1e-6);
  EXPECT_NEAR(fit.chi_squared, 11.86635, 1e-5);
  for (std::size_t i = 0; i < x.size(); ++i) {
    EXPECT_NEAR(y[i] - fit.y_residuals[i],
                line.intercept + line.slope * (x[i] - fit.x_residuals[i]), 1e-8);
  }
}

TEST(LineFit, AnErrorAlongTheLineOrCommonToAllPointsLeavesTheSlopeAlone) {
  const std::vector<LinePoint> points{{0, 1}, {1, 3}, {2, 5}};
  const std::vector<PointError> errors{{{}, {{0, 1}}},
                                       {{}, {{1, 1}}},
                                       {{}, {{2, 1}}},
                                       {{{2, 5}}, {{2, 10}}},
                                       {{{0, 3}, {1, 3}, {2, 3}}, {}}};
  const FittedLine line = fit_lines(points, errors).lines.at(0);
  EXPECT_NEAR(length_of(line.slope_effects), std::sqrt(0.5), 1e-9);
  EXPECT_NEAR(length_of(line.intercept_effects), std::sqrt(5.0 / 6 + 36), 1e-9);
}

TEST(Assessment, TheFourStatisticsOfRepeatability) {
  using units::mg;
  // The line 2, 3, 4, 5 leaves −1, +1, +1 and −1.
  const Repeatability found = repeatability_of(std::vector{1 * mg, 4 * mg, 5 * mg, 4 * mg});
  EXPECT_EQ(found.largest_step, 3 * mg);
  EXPECT_EQ(found.range, 4 * mg);
  EXPECT_DOUBLE_EQ(found.sd.in(mg), std::sqrt(3));
  EXPECT_DOUBLE_EQ(found.sd_about_drift->in(mg), std::sqrt(2));
}

TEST(Assessment, DriftIsNoHysteresis) {
  using units::mg;
  EXPECT_THAT(hysteresis_of(std::vector{0 * mg, 101 * mg, 202 * mg, 108 * mg, 4 * mg}),
              testing::ElementsAre(5 * mg));
}

}  // namespace
}  // namespace borda
