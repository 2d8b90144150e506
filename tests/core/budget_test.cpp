#include "core/budget.h"

#include <gmock/gmock.h>

#include "core/oiml.h"
#include "core/statistics.h"

namespace borda {
namespace {

using namespace units;

Assessed of_two(Distribution first, double first_mg, Distribution second, double second_mg) {
  const std::vector<Cause> causes{{Source::reference, "", first}, {Source::volume, "", second}};
  return assess({}, causes, std::vector{first_mg, second_mg});
}

TEST(Budget, ADominantShapeSetsTheCoverageFactor) {
  using enum Distribution;
  EXPECT_EQ(of_two(rectangular, 1, normal, 0.29).k, 1.65);
  EXPECT_EQ(of_two(normal, 0.29, triangular, -1).k, 1.90);
  EXPECT_EQ(of_two(u_shaped, 1, normal, 0.1).k, 1.41);
  EXPECT_NEAR(of_two(rectangular, 1, normal, 0.35).k, (1.65 + 2) / 2, 1e-9);
  EXPECT_EQ(of_two(rectangular, 1, normal, 0.41).k, 2);
  EXPECT_NEAR(of_two(rectangular, 1, rectangular, 1).k, 1.90, 0.005);  // A triangle.
  // β = 1/3: (1 − √(0.05 × 8/9)) / √((10/9)/6).
  EXPECT_NEAR(of_two(rectangular, 2, rectangular, 1).k, 1.83389, 1e-5);
}

TEST(Budget, OneEstimateCountsOnceInWelchSatterthwaite) {
  const Cause pooled{.source = Source::repeatability, .estimate = VarianceEstimate{"pool", 4}};
  const Assessed alone = assess({}, std::vector{pooled, pooled}, std::vector{3.0, 4.0});
  EXPECT_DOUBLE_EQ(alone.dof.value(), 4);
  EXPECT_NEAR(alone.k, 2.87, 0.005);  // GUM, table G.2.
  const Assessed halved =
      assess({}, std::vector<Cause>{pooled, {Source::reference}}, std::vector{1.0, 1.0});
  EXPECT_DOUBLE_EQ(halved.dof.value(), 16);
  EXPECT_NEAR(halved.k, 2.17, 0.005);
}

TEST(Budget, RoundsTheUncertaintyUpToTwoFigures) {
  const std::vector<std::array<double, 3>> rows{{0.0908, 0.091, 0.714},
                                                {0.0901, 0.091, 0.714},
                                                {0.050, 0.050, 0.714},
                                                {0.0991, 0.10, 0.71},
                                                {123, 130, 0}};
  for (const auto& [expanded, rounded, value] : rows) {
    const Rounded found = round_for_certificate({0.71449 * mg, expanded / 2 * mg}).value();
    EXPECT_DOUBLE_EQ(found.expanded_u.in(mg), rounded);
    EXPECT_DOUBLE_EQ(found.value.in(mg), value);
  }
}

TEST(Statistics, FLimitsAreThoseOfTheTables) {
  const std::array limits{3.841, 2.996, 2.605, 2.372, 2.214, 2.099, 2.010, 1.938, 1.880, 1.831};
  for (int dof = 1; dof <= 10; ++dof)
    EXPECT_NEAR(variance_ratio_limit(0.95, dof), limits.at(dof - 1), 5e-4);
  EXPECT_NEAR(variance_ratio_limit(0.95, 3, 10), 3.708, 5e-4);
}

TEST(Oiml, ConformityLeavesRoomForTheUncertainty) {
  const auto e1 = [](double error_mg, double expanded_mg) {
    return conformity_of(maximum_permissible_error(AccuracyClass::e1, 1 * kg).value(),
                         error_mg * mg, expanded_mg * mg);
  };
  EXPECT_TRUE(e1(-0.39, 0.1).conforms());
  EXPECT_FALSE(e1(-0.41, 0.1).error_ok);
  EXPECT_FALSE(e1(0, 0.17).uncertainty_ok);
  const DensityLimits limits = density_limits(AccuracyClass::e1, 1 * kg).value();
  EXPECT_TRUE(limits.allow(8000 * kg_m3));
  EXPECT_FALSE(limits.allow(7933 * kg_m3));
  EXPECT_FALSE(limits.allow(8068 * kg_m3));
  EXPECT_FALSE(maximum_permissible_error(AccuracyClass::e1, 100 * kg));
}

TEST(Oiml, DensityLimitsFollowTheRuleBehindThem) {
  // Section 10.1: air that is 10 % off may cost a quarter of the tolerance. The table is rounded,
  // and in places stricter.
  int cells = 0;
  for (const double nominal :
       {1e5, 5e4, 2e4, 1e4, 5e3, 2e3, 1e3, 500.0, 200.0, 100.0, 50.0, 20.0}) {
    for (int index = 0; index < 5; ++index) {
      const auto limits = density_limits(static_cast<AccuracyClass>(index), nominal * mg);
      if (!limits) continue;
      const Mass error =
          *maximum_permissible_error(static_cast<AccuracyClass>(index), nominal * mg);
      const double x = error.in(mg) / nominal * 1e5 / 6;
      EXPECT_THAT(limits->low.in(kg_m3) * (1 + x) / 8000,
                  testing::AllOf(testing::Gt(0.985), testing::Lt(1.1)));
      if (limits->high) {
        EXPECT_THAT(limits->high->in(kg_m3) * (1 - x) / 8000,
                    testing::AllOf(testing::Gt(0.9), testing::Lt(1.015)));
      }
      ++cells;
    }
  }
  EXPECT_EQ(cells, 39);
}

}  // namespace
}  // namespace borda
