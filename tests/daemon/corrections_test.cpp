// Conventional mass, and what is assumed of volumes.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/files.h"
#include "tests/support/schemes.h"

namespace borda::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::string conventional(const std::string& name) {
  return replaced(trial(name), "corrections: none", "corrections: conventional");
}

const Assessed& conventional_in(const Result& result, std::string_view id) {
  return weight_in(result, id).conventional.value();
}

TEST(Conventional, NeedsNoVolumeAndStatesNoTrueMass) {
  for (const char* name : {"conventional-refused", "conventional-wrong"}) {
    const Result result = solved(conventional(name));
    EXPECT_NEAR(conventional_in(result, "T").value.in(units::mg), 0.059108 + 0.640283, 1e-9);
    EXPECT_NEAR(conventional_in(result, "T").u.in(units::ug), std::hypot(4.008, 8), 1e-9);
    EXPECT_FALSE(weight_in(result, "T").mass);
    EXPECT_THAT(alarms_of(result), ElementsAre("buoyancy-neglected"));
  }
}

TEST(Conventional, BothWrongWaysPointToIt) {
  EXPECT_THAT(remarks_on(trial("conventional-refused")), HasSubstr("'corrections: conventional'"));
  for (const char* name : {"conventional-wrong", "no-buoyancy-m1"})
    EXPECT_THAT(findings_in(solved(trial(name)), "correction-ignored").at(0).text,
                HasSubstr("'corrections: conventional'"));
}

TEST(Conventional, JudgesTheClass) {
  const Result result = solved(conventional("no-buoyancy-m1"));
  EXPECT_NEAR(conventional_in(result, "T").value.in(units::mg), 1050, 1e-6);
  EXPECT_FALSE(weight_in(result, "T").conformity->error_ok);
  const Result bare = solved(replaced(conventional("conventional-refused"), "T, nominal: 100 g",
                                      "T, nominal: 100 g, class: F2"));
  EXPECT_TRUE(weight_in(bare, "T").conformity->conforms());
  EXPECT_FALSE(weight_in(bare, "T").conformity->density_ok);
}

TEST(Conventional, ARelativeTermAllowsForTheBuoyancy) {
  const std::string yaml = conventional("conventional-refused") +
                           "extra_uncertainties: [{name: air, relative_u: 3e-8}]\n";
  EXPECT_NEAR(conventional_in(solved(yaml), "T").u.in(units::ug), std::hypot(4.008, 8, 3), 1e-9);
  EXPECT_THAT(alarms_of(solved(yaml)), IsEmpty());
  EXPECT_THAT(remarks_on(replaced(yaml, "3e-8", "3e-8, u: 1 µg")), HasSubstr("two uncertainties"));
}

TEST(Conventional, KnownAirAndDensitiesGiveTheTerm) {
  const Result result = solved(conventional("conventional-wrong") + "air: {density: 1.1 kg/m3}\n");
  EXPECT_NEAR(conventional_in(result, "T").value.in(units::mg), 0.699391, 1e-9);
  EXPECT_NEAR(conventional_in(result, "T").u_of({Source::neglected_buoyancy}).in(units::mg),
              1e5 * 0.1 * (1 / 7950.0 - 1 / 8012.0), 1e-9);
  EXPECT_THAT(alarms_of(result), IsEmpty());
}

TEST(Conventional, ConvertsAReferenceThatHasATrueMass) {
  // 12.6 cm³ are 0.1 cm³ more than steel has, which is 0.12 mg of air.
  const std::string yaml =
      replaced(conventional("conventional-refused"), "conventional_mass: {value: 100.000059108 g",
               "mass: {value: 100 g");
  EXPECT_THAT(remarks_on(yaml), HasSubstr("its conventional mass is not known"));
  const Result result = solved(replaced(yaml, "4.008 µg}", "4.008 µg}, volume: 12.6 cm3"));
  EXPECT_NEAR(conventional_in(result, "T").value.in(units::mg), 0.640283 - 0.12 / 0.99985, 1e-8);
}

TEST(Conventional, AppliesThePositionCorrectionThatNoneIgnores) {
  const auto with_positions = [](const std::string& yaml) {
    return replaced(replaced(yaml, "lab:",
                             "comparator: c\nlab:\n  comparators: {c: {position_corrections: "
                             "[{positions: [1, 2], correction: 0.1 mg}]}}"),
                    "u: 8 µg", "u: 8 µg, positions: [1, 2]");
  };
  EXPECT_NEAR(conventional_in(solved(with_positions(conventional("conventional-wrong"))), "T")
                  .value.in(units::mg),
              0.799391, 1e-9);
  EXPECT_THAT(
      findings_in(solved(with_positions(trial("conventional-wrong"))), "correction-ignored")
          .at(0)
          .text,
      HasSubstr("leaves out 'position_corrections', which would change a result by 0.1 mg"));
}

TEST(MassAndVolume, AMissingCorrelationIsNamedWhereItMatters) {
  for (const char* name :
       {"certificate-without-correlation", "reference-as-mass", "uncertainty-jumps"}) {
    EXPECT_THAT(findings_in(solved(trial(name)), "mass-volume-correlation-missing").at(0).text,
                HasSubstr("'mass_volume_correlation'"));
  }
  const Result stated = solved(replaced(trial("certificate-without-correlation"), "53 mg, k: 2}",
                                        "53 mg, k: 2}, mass_volume_correlation: 0.9983"));
  EXPECT_NEAR(conventional_in(stated, "T").u.in(units::mg), 1.55, 0.006);
  EXPECT_THAT(alarms_of(stated), IsEmpty());
  EXPECT_THAT(alarms_of(solved(replaced(trial("uncertainty-jumps"), "u: 0.1 cm3", "u: 0.001 cm3"))),
              IsEmpty());
}

TEST(MassAndVolume, NoUncertaintyJumps) {
  double before = 0.1 * std::hypot(1, 1.2);
  for (int step = 0; step < 120; ++step) {
    const Result result = solved(replaced(trial("uncertainty-jumps"), "0.119 mg",
                                          fmt::format("{} mg", 0.1 * std::pow(1.015, step))));
    const double u = conventional_in(result, "R").u.in(units::mg);
    EXPECT_NEAR(u / before, 1, 0.016) << step;
    before = u;
  }
}

TEST(MassAndVolume, APoorlyKnownVolumeMovesNoResultByAJump) {
  std::optional<double> before;
  for (int step = 0; step < 100; ++step) {
    const Result result = solved(fmt::format(R"(lab:
  weights:
    - {{id: R, nominal: 1 kg, mass: 1 kg, volume: 125 cm3}}
    - {{id: T, nominal: 1 kg, volume: {{value: 125 cm3, u: {} cm3}}}}
method: design
references: [R]
comparisons:
  - {{a: [T], b: [R], difference: 1 µg, u: 1 µg, air: {{density: 1.19 kg/m3}}}}
  - {{a: [T], b: [R], difference: -1 µg, u: 1 µg, air: {{density: 1.21 kg/m3}}}}
)",
                                             0.004 * std::pow(1.01, step)));
    // A threshold at half the scatter would make a jump of 0.7 µg.
    const double value = 1e3 * correction_mg(result, "T");
    EXPECT_NEAR(value, before.value_or(value), 0.1) << step;
    before = value;
  }
}

}  // namespace
}  // namespace borda::test
