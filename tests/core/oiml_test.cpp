#include "core/oiml.h"

#include <gmock/gmock.h>

namespace borda {
namespace {

ClassDecision decision_for(double deviation_mg, double expanded_u_mg) {
  return conformity_of(160 * units::mg, deviation_mg * units::mg, expanded_u_mg * units::mg)
      .decision();
}

// 10 kg of class F2, whose permissible error is 160 mg.
TEST(Conformity, TellsAWeightOutOfToleranceFromAnUncertaintyThatCannotDecide) {
  for (const double sign : {1.0, -1.0}) {
    EXPECT_EQ(decision_for(sign * 110, 50), ClassDecision::conforms);
    EXPECT_EQ(decision_for(sign * 111, 50), ClassDecision::just_inside);
    EXPECT_EQ(decision_for(sign * 160, 50), ClassDecision::just_inside);
    EXPECT_EQ(decision_for(sign * 161, 50), ClassDecision::just_outside);
    EXPECT_EQ(decision_for(sign * 210, 50), ClassDecision::just_outside);
    EXPECT_EQ(decision_for(sign * 211, 50), ClassDecision::out_of_tolerance);
    EXPECT_EQ(decision_for(sign * 25, 63), ClassDecision::u_too_large);
    EXPECT_EQ(decision_for(sign * 25, 200), ClassDecision::u_too_large);
    EXPECT_EQ(decision_for(sign * 224, 63), ClassDecision::out_of_tolerance);
  }
}

}  // namespace
}  // namespace borda
