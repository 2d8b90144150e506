#include "core/weight.h"

#include <gmock/gmock.h>

namespace borda {
namespace {

using namespace units;

TEST(Weight, ConventionalMassIsTheNistMassCodes) {
  const Volume volume = (1 * kg + 2.79093 * mg) / (7974.8 * kg_m3);
  EXPECT_NEAR(conventional_correction(2.79093 * mg, 1 * kg, volume).in(mg), 2.31687, 2e-5);
  const Weight certified{.nominal = 1 * kg,
                         .conventional_mass = Uncertain<Mass>{1 * kg + 2.31687 * mg, Mass{}},
                         .density = Uncertain<Density>{7974.8 * kg_m3, Density{}}};
  EXPECT_NEAR(certified_correction(certified)->in(mg), 2.79093, 2e-5);
}

TEST(Weight, GrowsWhenWarm) {
  const Weight steel{.expansion = Uncertain<PerKelvin>{50e-6 * per_kelvin, PerKelvin{}}};
  EXPECT_DOUBLE_EQ(expansion_factor(steel, 22 * celsius), 1.0001);
}

TEST(Weight, StackingRaisesTheCentreOfGravity) {
  const Weight twenty{.nominal = 20 * g, .centre_height = 0.25 * cm, .height = 0.5 * cm};
  const Weight ten{.nominal = 10 * g, .centre_height = 0.125 * cm, .height = 0.25 * cm};
  const std::vector weights{twenty, twenty, ten};
  // (20 × 0.25 + 20 × 0.25 + 10 × 0.125)/50, and (20 × 0.25 + 20 × 0.75 + 10 × 1.125)/50.
  EXPECT_DOUBLE_EQ(centre_of_gravity({{0, 1, 2}}, weights).in(cm), 0.225);
  EXPECT_DOUBLE_EQ(centre_of_gravity({{0, 1, 2}, {{1, 0}, {2, 1}}}, weights).in(cm), 0.625);
}

}  // namespace
}  // namespace borda
