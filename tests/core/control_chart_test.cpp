#include <gmock/gmock.h>

#include <cmath>

#include "core/control_chart.h"

namespace borda::test {
namespace {

TEST(ControlChart, DriftAndOutliersByHand) {
  const auto yearly = [](const std::vector<double>& values) {
    std::vector<DatedMass> dated;
    for (const double value : values)
      dated.push_back({UtcTime(from_seconds(365.25 * 86400 * static_cast<double>(dated.size()))),
                       value * units::mg});
    return control_chart(dated);
  };
  EXPECT_NEAR(yearly({0, 1, 3}).drift_per_year->value.in(units::mg), 1.5, 1e-12);
  EXPECT_NEAR(yearly({0, 1, 3}).drift_per_year->u.in(units::mg), std::sqrt(1.0 / 12), 1e-12);
  // The first five have an sd of 1, and Student's t for 4 degrees of freedom is 6.62.
  EXPECT_TRUE(yearly({-1, 1, 0, 1, -1, 7.3}).out_of_control.back());
  EXPECT_FALSE(yearly({-1, 1, 0, 1, -1, 7.2}).out_of_control.back());
}

}  // namespace

}  // namespace borda::test
