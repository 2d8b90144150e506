// Typed-in schemes whose results can be worked out by hand.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "daemon/reports/result_report.h"
#include "daemon/reports/sections.h"
#include "tests/support/files.h"
#include "tests/support/schemes.h"

namespace borda::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

/// R is exactly 1 kg and S 1 kg + 1 mg. The differences need no correction.
std::string with(const std::string& rest) {
  return R"(lab:
  comparators: {fine: {resolution: 0.6 mg}, coarse: {resolution: 1.2 mg}}
  weights:
    - {id: R, nominal: 1 kg, mass: 1 kg}
    - {id: S, nominal: 1 kg, mass: 1 kg + 1 mg}
    - {id: X, nominal: 1 kg}
    - {id: Y, nominal: 1 kg}
    - {id: Z, nominal: 1 kg}
    - {id: H1, nominal: 500 g}
    - {id: H2, nominal: 500 g}
    - {id: m, nominal: 20 mg, mass: {value: 20.1 mg, u: 0.03 mg}}
    - {id: P1, nominal: 1 g}
    - {id: P2, nominal: 1 g}
method: design
corrections: none
references: [R]
)" + rest;
}

/// It fails to close by 0.9 mg, so each residual is 0.3 mg.
std::string triangle(const std::string& keys, const char* u = ", u: 0.1 mg") {
  return with(keys + fmt::format("\ncomparisons:\n  - {{a: [X], b: [R], difference: 1 mg{0}}}\n"
                                 "  - {{a: [Y], b: [X], difference: 2 mg{0}}}\n"
                                 "  - {{a: [R], b: [Y], difference: -2.1 mg{0}}}\n",
                                 u));
}

const DesignResult& design_in(const Result& result) {
  return std::get<DesignResult>(result.method);
}

TEST(Solver, ACyclicSchemeSharesItsClosureEvenly) {
  const Result result = solved(triangle(""));
  EXPECT_NEAR(correction_mg(result, "X"), 0.7, 1e-12);
  EXPECT_NEAR(correction_mg(result, "Y"), 2.4, 1e-12);
  EXPECT_NEAR(design_in(result).judgement.birge_ratio.value(), std::sqrt(27), 1e-9);
  EXPECT_THAT(result.findings.texts(Severity::failure).at(0),
              HasSubstr("which the design cannot tell apart"));
}

TEST(Solver, TypeAFromTheFitNeedsNoUncertainties) {
  const Result result = solved(triangle("type_a: fit", ""));
  const Assessed& x = weight_in(result, "X").mass.value();
  EXPECT_NEAR(x.u.in(units::mg), std::sqrt(0.27 * 2 / 3), 1e-9);
  EXPECT_NEAR(x.dof.value(), 1, 1e-9);
  EXPECT_NEAR(x.k, 13.97, 0.005);  // GUM, table G.2.
  EXPECT_THAT(remarks_on(with("type_a: fit\ncomparisons: [{a: [X], b: [R], difference: 1 mg}]")),
              HasSubstr("no spare comparison"));
}

TEST(Solver, RecalculationHasAllFourOptions) {
  for (const char* add_to : {"all", "failed"}) {
    for (const double divisor : {1.0, 3.0}) {
      // Variances of 0.01, 0.01 and 0.25 mg² share 2.7 mg. Only the last residual fails.
      const std::string yaml =
          triangle(fmt::format("recalculate: {{add_to: {}, u: {}}}", add_to,
                               divisor == 1 ? "residual" : "residual/sqrt(3)"));
      const Result result = solved(replaced(yaml, "-2.1 mg, u: 0.1", "-0.3 mg, u: 0.5"));
      const double first = 0.01 + (std::string(add_to) == "all" ? 0.01 / divisor : 0);
      const double last = 0.25 + 6.25 / divisor;
      EXPECT_NEAR(correction_mg(result, "X"), 1 - 2.7 * first / (2 * first + last), 1e-9);
      EXPECT_NEAR(design_in(result).judgement.residuals[2].limit.in(units::mg), 2 * std::sqrt(last),
                  1e-9);
    }
  }
}

TEST(Solver, NamesTheComparisonMostLikelyAtFault) {
  std::string yaml = with("design: all-pairs\nweights: [R, X, Y, Z]\ncomparisons:\n");
  for (const double difference : {-1.0, -2.0, -3.0, -1.0, -2.0 + 0.9, -1.0}) {
    yaml += fmt::format("  - {{difference: {} mg, u: 0.1 mg}}\n", difference);
  }
  EXPECT_EQ(solved(yaml).findings.texts(Severity::failure).at(0),
            "The error is most likely in comparison 5 (X − Z), and is about +0.9 mg.");
}

TEST(Solver, TheProcessTermIsAddedToTheDiagonalOnly) {
  const Result plain = solved(triangle(""));
  const Result wider = solved(triangle("process_u: 2 mg"));
  EXPECT_NEAR(wider.covariance_mg2(1, 1) - plain.covariance_mg2(1, 1), 4, 1e-12);
  EXPECT_NEAR(wider.covariance_mg2(1, 2), plain.covariance_mg2(1, 2), 1e-12);
  EXPECT_EQ(u_mg(wider, "R"), 0);
  const Result common =
      solved(triangle("extra_uncertainties: [{name: magnetism, u: 2 mg, common: true}]"));
  EXPECT_NEAR(common.covariance_mg2(1, 2) - plain.covariance_mg2(1, 2), 4, 1e-12);
}

TEST(Solver, ConvectionDoesNotAverageOut) {
  EXPECT_NEAR(u_mg(solved(triangle("convection: 5e-8")), "X"), std::sqrt(0.01 * 2 / 3 + 2 * 0.0025),
              1e-12);
}

TEST(Solver, AMakeweightIsTakenOffUnderBothEstimators) {
  for (const char* estimator : {"lagrange", "gauss-markov"}) {
    const Result result =
        solved(with(fmt::format("estimator: {}\nmakeweights: [m]\ncomparisons: [{{a: [X, m], b: "
                                "[R], difference: 0.5 mg, u: 0.04 mg}}]",
                                estimator)));
    EXPECT_NEAR(correction_mg(result, "X"), -19.6, 1e-9);
    EXPECT_NEAR(u_mg(result, "X"), 0.05, 1e-12);
  }
}

TEST(Solver, PadsCancelWhenTheyAreExchanged) {
  const std::string once = with(
      "pads: [P1, P2]\ncomparisons:\n  - {a: [X, P1], b: [R, P2], difference: 5 mg, u: 1 mg}\n");
  EXPECT_THAT(remarks_on(once), HasSubstr("leaves undetermined: 'X'."));
  const Result result = solved(once + "  - {a: [X, P2], b: [R, P1], difference: -1 mg, u: 1 mg}\n");
  EXPECT_NEAR(correction_mg(result, "X"), 2, 1e-12);
  EXPECT_EQ(result.weights.size(), 2U);
}

TEST(Solver, ADoubleSubstitutionFindsItsOwnSensitivity) {
  // (10 − 14 − 54.2 + 50.6)/2 = −3.8, and the deflection is (10 − 42 + 162.6 − 50.6)/2 = 40.
  const Result result = solved(
      with("cycle: double-substitution\nsensitivity_weight: m\n"
           "comparisons: [{a: [R], b: [X], unit: mg, readings: [10, 14, 54.2, 50.6], u: 0.1 mg}]"));
  EXPECT_NEAR(correction_mg(result, "X"), 3.8 * 20.1 / 40, 1e-12);
}

TEST(Solver, LongAlternatingCyclesGiveNplsMeans) {
  for (const char* cycle : {"ABABA", "ABAB...A"}) {
    const Result result = solved(with(fmt::format(
        "comparisons: [{{a: [X], b: [R], cycle: {}, unit: mg, readings: [1, 7, 2, 9, 6]}}]",
        cycle)));
    EXPECT_NEAR(correction_mg(result, "X"), 3 - 8, 1e-12);
  }
}

TEST(Solver, OneToManyRemovesTheDriftUnlessToldNotTo) {
  const std::string yaml = with(
      "cycle: AB1...BnA\ncomparisons: [{loads: [R, X, Y], unit: mg, readings: [0, 6, 9, 3], u: 1 "
      "mg}]\n");
  EXPECT_NEAR(correction_mg(solved(yaml), "X"), 5, 1e-12);
  EXPECT_NEAR(correction_mg(solved(yaml), "Y"), 7, 1e-12);
  const Result r111 = solved(yaml + "drift: none");
  EXPECT_NEAR(correction_mg(r111, "X"), 4.5, 1e-12);
  EXPECT_NEAR(r111.covariance_mg2(1, 2), 1.0 / 3, 1e-12);  // They share (A + A)/2.
}

TEST(Solver, RtrRemovesACubicDrift) {
  std::vector<double> readings;
  for (int i = 0; i < 9; ++i) readings.push_back((i % 2 == 0 ? 0.25 : 0) + 0.01 * i * i * (i - 3));
  const Result result =
      solved(with(fmt::format("cycle: RTR\ndrift: cubic\ncomparisons: [{{a: [X], b: [R], unit: mg, "
                              "readings: [{}], u: 1 mg}}]",
                              fmt::join(readings, ", "))));
  EXPECT_NEAR(correction_mg(result, "X"), 0.25, 1e-10);
}

TEST(Solver, EachComparisonMayHaveItsOwnComparator) {
  // The variances are 0.06 and 0.24 mg², so the weights are 4 and 1.
  const Result result = solved(
      with("comparator: fine\ncomparisons:\n  - {a: [X], b: [R], difference: 1 mg, u: 0 mg}\n"
           "  - {a: [X], b: [R], difference: 1.5 mg, u: 0 mg, comparator: coarse}\n"));
  EXPECT_NEAR(correction_mg(result, "X"), 1.1, 1e-12);
}

TEST(Solver, ARestraintMayBeASumWhoseMassIsKnown) {
  const Result result = solved(
      replaced(with("combinations: {both: {a: [H1, H2], mass: {value: 1 kg + 3 mg, u: 0.6 mg}}}\n"
                    "comparisons: [{a: [H1], b: [H2], difference: 1 mg, u: 0.8 mg}]"),
               "[R]", "[both]"));
  EXPECT_NEAR(correction_mg(result, "H1"), 2, 1e-12);
  EXPECT_NEAR(u_mg(result, "H2"), 0.5, 1e-12);
}

const char* const two_decades = R"(combinations: {both: {a: [H1, H2]}}
parts:
  - comparisons:
      - {a: [X], b: [R], difference: 1 mg, u: 1 mg}
      - {a: [both], b: [R], difference: 4 mg, u: 1 mg}
)";

TEST(Solver, WeightsThatOnlyStandInForTheirSumAreLeftOut) {
  const Result result = solved(with(two_decades));
  EXPECT_NEAR(correction_mg(result, "both"), 4, 1e-12);
  EXPECT_THAT(result.findings.texts(Severity::note),
              Contains("The comparisons determine these weights only in sums with others, so they "
                       "have no result of their own: H1, H2."));
  EXPECT_THAT(remarks_on(with(two_decades) + "unknowns: [H1]"), HasSubstr("undetermined: 'H1'"));
}

TEST(Solver, ALaterDecadeAltersAnEarlierOneOnlyInAJointSolution) {
  const std::string yaml = with(two_decades) + R"(  - comparisons:
      - {a: [H1], b: [H2], difference: 2 mg, u: 1 mg}
      - {a: [both], b: [X], difference: 3.9 mg, u: 1 mg}
)";
  const Result chained = solved(yaml + "solution: chained");
  EXPECT_NEAR(correction_mg(chained, "X"), 1, 1e-12);
  EXPECT_NEAR(correction_mg(chained, "H1"), 3, 1e-12);
  EXPECT_NEAR(u_mg(chained, "H1"), std::sqrt(0.5), 1e-12);
  const Result joint = solved(yaml);
  EXPECT_NEAR(correction_mg(joint, "X"), 0.7, 1e-12);
  EXPECT_NEAR(correction_mg(joint, "H1"), 3.15, 1e-12);
  EXPECT_NEAR(joint.covariance_mg2(1, 2), 1.0 / 6, 1e-12);  // Half of X's with the sum.
}

std::string in_air(const std::string& rest) {
  return R"(lab:
  site: {gravity_gradient: 0.3e-6 /m}
  weights:
    - {id: R, nominal: 1 kg, mass: 1 kg, volume: 125 cm3, centre_height: 0 cm}
    - {id: X, nominal: 1 kg, volume: 135 cm3, centre_height: 0 cm}
    - {id: H1, nominal: 500 g, volume: 62.5 cm3, centre_height: 2 cm, height: 4 cm}
    - {id: H2, nominal: 500 g, volume: 62.5 cm3, centre_height: 2 cm, height: 4 cm}
method: design
references: [R]
)" + rest;
}

TEST(Solver, EachCycleGetsTheBuoyancyOfItsOwnAir) {
  // X − R is 12 mg, less 10 cm³ of air.
  const Result result = solved(in_air(R"(cycle: ABA
comparisons:
  - {a: [X], b: [R], unit: mg, readings: [1, 0, 1, -1, 0, -1],
     air_per_cycle: [{density: 1.1 kg/m3}, {density: 1.3 kg/m3}]}
)"));
  EXPECT_NEAR(correction_mg(result, "X"), 12, 1e-9);
  EXPECT_NEAR(design_in(result).details[0].scatter->sd.in(units::mg), 0, 1e-9);
}

TEST(Solver, StackedWeightsStandHigher) {
  const std::string yaml = in_air(R"(air: {density: 1.2 kg/m3}
comparisons:
  - {a: [H1, H2], b: [R], difference: 0 mg, u: 1 µg}
  - {a: [H1], b: [H2], difference: 0 mg, u: 1 µg}
)");
  EXPECT_NEAR(correction_mg(solved(yaml), "H1"), 0.006 / 2, 1e-12);
  EXPECT_NEAR(correction_mg(solved(yaml + "grouping: stacked"), "H1"), 0.012 / 2, 1e-12);
}

Result in_this_air(const std::string& air) {
  return solved(
      in_air("comparisons: [{a: [X], b: [R], difference: 0 mg, u: 1 ng}]\nair: {" + air + "}"));
}

TEST(Solver, EachAirFormulaHasItsValueAndUncertainty) {
  const std::string room = "temperature: 20 °C, pressure: 101325 Pa, ";
  const std::vector<std::tuple<std::string, double, double, double>> rows{
      {room + "humidity: 50 %", 1.1993138955, 1e-9, 2.2e-5},
      {room + "humidity: 50 %, formula: simplified", 1.199294, 1e-6, 2.4e-4},
      // Dry air: CIPM-2007's 1.2045573416 times 28.9635/28.96546 and 8.314472/8.314510.
      {room + "humidity: 0 %, formula: CIPM-81/91", 1.2044703284, 1e-9, 1e-4},
      {"altitude: 1000 m", 1.2 * std::exp(-0.11618061), 1e-8, 0.012}};
  for (const auto& [air, density, tolerance, relative_u] : rows) {
    const Result result = in_this_air(air);
    EXPECT_NEAR(correction_mg(result, "X") / 10, density, tolerance) << air;
    EXPECT_NEAR(u_mg(result, "X") / correction_mg(result, "X"), relative_u, 1e-3 * relative_u)
        << air;
  }
  EXPECT_THAT(
      in_this_air(room + "humidity: 10 %, formula: simplified").findings.texts(Severity::warning),
      Contains(HasSubstr("outside the range for which the simplified formula is valid")));
}

TEST(Solver, ADewPointAtTheAirsTemperatureIsSaturation) {
  const std::string room = "temperature: 20 °C, pressure: 101325 Pa, ";
  EXPECT_NEAR(correction_mg(in_this_air(room + "dew_point: 20 °C"), "X"),
              correction_mg(in_this_air(room + "humidity: 100 %"), "X"), 1e-12);
  // Half of 2339.2 Pa, the vapour pressure at 20 °C, is that at 9.27 °C.
  EXPECT_NEAR(correction_mg(in_this_air(room + "dew_point: 9.27 °C"), "X") / 10, 1.199314, 5e-6);
}

TEST(Solver, InstabilityIsCorrelatedAlongWithTheCertificate) {
  // RealMass equations 50 and 51: each reference has 0.5 mg, so their mean has 0.5 √((1 + r)/2).
  std::string yaml = with(
      "estimator: lagrange\ncomparisons:\n  - {a: [X], b: [R], difference: 0 mg, u: 1 ng}\n"
      "  - {a: [X], b: [S], difference: -1 mg, u: 1 ng}\n");
  yaml = replaced(yaml, "mass: 1 kg}", "mass: {value: 1 kg, u: 0.3 mg}, instability: 0.4 mg}");
  yaml = replaced(yaml, "mass: 1 kg + 1 mg}",
                  "mass: {value: 1 kg + 1 mg, u: 0.4 mg}, instability: 0.3 mg}");
  yaml = replaced(replaced(yaml, "[R]\n", "[R, S]\n"),
                  "  weights:", "  correlations: [{between: [R, S], r: 0.28}]\n  weights:");
  EXPECT_NEAR(u_mg(solved(yaml), "X"), 0.4, 1e-9);
}

TEST(Solver, AWeightOutsideItsClassIsReportedAndIsNoFailure) {
  const Result result = solved(replaced(
      in_air("air: {density: 1.2 kg/m3}\ncycle: ABA\n"
             "comparisons: [{a: [X], b: [R], unit: mg, readings: [0.6, 0, 0.6], u: 1 µg}]"),
      "135 cm3", "135 cm3, class: E1"));
  EXPECT_TRUE(result.passed());
  EXPECT_THAT(result_text(result), HasSubstr("not E1: error, density, too few cycles"));
}

TEST(MonteCarlo, ConfirmsALinearModel) {
  const Result result =
      solved(read_file(project_file("tests/published/realmass-c3.yaml")) + "monte_carlo: 20000\n");
  for (const WeightResult& one : result.weights) {
    EXPECT_NEAR(one.trials->sd.in(one.mass->u), 1, 0.02) << one.weight.id;
    EXPECT_TRUE(one.trials->confirms) << one.weight.id;
  }
}

TEST(MonteCarlo, NoticesAGuessedDensity) {
  // The volume is 1/ρ: for 4000 ± 2 × 600 kg/m³ it runs from 192 to 357 cm³, not from 175 to 325.
  const Result result =
      solved(replaced(in_air("monte_carlo: 20000\nair: {density: 1 kg/m3}\ncomparisons: [{a: [X], "
                             "b: [R], difference: -125 mg, u: 1 µg}]"),
                      "volume: 135 cm3", "density: {value: 4000 kg/m3, u: 600 kg/m3}"));
  const Trials& trials = weight_in(result, "X").trials.value();
  EXPECT_NEAR(trials.high.in(units::mg), 107.1, 3);
  EXPECT_NEAR(trials.low.in(units::mg), -57.7, 2);
  EXPECT_FALSE(trials.confirms);
}

TEST(PoorlyKnownVolume, MovesNeitherTheResidualsNorTheConventionalMass) {
  // T is really 1 cm³ larger than stated, and of conventional mass 1 kg. R and C are 8000 kg/m³.
  const Result result = solved(R"(lab:
  comparators: {c: {sensitivity: 1}}
  weights:
    - {id: R, nominal: 1 kg, mass: 1 kg, volume: 125 cm3}
    - {id: C, nominal: 1 kg, volume: 125 cm3}
    - {id: T, nominal: 1 kg, volume: {value: 125 cm3, u: 1 cm3}}
method: design
comparator: c
references: [R]
comparisons:
  - {a: [T], b: [R], difference: 0.005 mg, u: 0.5 µg, air: {density: 1.195 kg/m3}}
  - {a: [C], b: [R], difference: 0 mg, u: 0.5 µg, air: {density: 1.2 kg/m3}}
  - {a: [T], b: [C], difference: -0.005 mg, u: 0.5 µg, air: {density: 1.205 kg/m3}}
)");
  EXPECT_TRUE(result.passed());
  EXPECT_NEAR(weight_in(result, "T").conventional->value.in(units::mg), 0, 0.001);
  EXPECT_LT(weight_in(result, "T").conventional->u.in(units::mg), 0.002);
  EXPECT_NEAR(u_mg(result, "T"), 1.2, 0.002);
}

}  // namespace
}  // namespace borda::test
