#include "core/capability.h"

#include <gmock/gmock.h>

namespace borda {
namespace {

using namespace units;

TEST(Capability, IsTheLargerNeighboursBetweenRowsAndAbsentOutside) {
  const std::vector<Capability> table{
      {1 * mg, 0.002 * mg}, {10 * mg, 0.001 * mg}, {1 * kg, 0.25 * mg}};
  EXPECT_EQ(capability_at(table, 10 * mg), 0.001 * mg);
  EXPECT_EQ(capability_at(table, 1000 * g), 0.25 * mg);
  EXPECT_EQ(capability_at(table, 5 * mg), 0.002 * mg);
  EXPECT_EQ(capability_at(table, 300 * g), 0.25 * mg);
  EXPECT_EQ(capability_at(table, 0.5 * mg), std::nullopt);
  EXPECT_EQ(capability_at(table, 2 * kg), std::nullopt);
}

TEST(Capability, NeverLowersAnUncertainty) {
  EXPECT_EQ(no_better_than(0.25 * mg, {.u = 0.2 * mg}).expanded_u(), 0.4 * mg);
  const Assessed few_dof = no_better_than(0.25 * mg, {.u = 0.05 * mg, .k = 3});
  EXPECT_EQ(few_dof.u, 0.125 * mg);
  EXPECT_EQ(few_dof.k, 2);
  const Assessed rectangular = no_better_than(0.18 * mg, {.u = 0.1 * mg, .k = 1.65});
  EXPECT_EQ(rectangular.u, 0.1 * mg);
  EXPECT_DOUBLE_EQ(rectangular.k, 1.8);
}

}  // namespace
}  // namespace borda
