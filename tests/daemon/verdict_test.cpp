// What passes and what fails, on inputs that can be worked out by hand.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "core/excess.h"
#include "daemon/reports/result_report.h"
#include "tests/support/files.h"
#include "tests/support/schemes.h"

namespace borda::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// R is exactly 1 kg. Differences are in µg.
std::string kilograms(const std::string& rest, const std::string& process = "") {
  return fmt::format(R"(lab:
  comparators: {{c: {{process: {{between_sd: 0 mg, {}}}}}}}
  weights:
    - {{id: R, nominal: 1 kg, mass: 1 kg}}
    - {{id: X, nominal: 1 kg}}
    - {{id: Y, nominal: 1 kg}}
    - {{id: Z, nominal: 1 kg}}
method: design
comparator: c
corrections: none
references: [R]
cycle: ABBA
{})",
                     process, rest);
}

/// The data of ABBA cycles that have these differences, under a drift that no digit can hide.
std::string cycles_of(const std::vector<double>& differences) {
  std::vector<double> readings;
  for (const double difference : differences) {
    for (const double side : {1, 0, 0, 1})
      readings.push_back(side * difference + 0.001 * static_cast<double>(readings.size()));
  }
  return fmt::format("unit: µg, readings: [{:.3f}]", fmt::join(readings, ", "));
}

/// Five cycles of that mean, whose repeatability is 1 µg.
std::string around(double mean) {
  return cycles_of({mean + 1, mean - 3, mean + 3, mean - 1, mean});
}

std::string all_pairs(const std::vector<double>& differences, const std::string& process = "") {
  std::string yaml = "design: all-pairs\nweights: [R, X, Y, Z]\ncomparisons:\n";
  for (const double difference : differences) yaml += "  - {" + around(difference) + "}\n";
  return kilograms(yaml, process);
}

std::string one_pair(const std::vector<double>& differences, const std::string& process = "") {
  return kilograms("comparisons:\n  - {a: [X], b: [R], " + cycles_of(differences) + "}\n", process);
}

double line_ug(const Result& result, std::string_view id, Source source) {
  return weight_in(result, id).mass->u_of({source}).in(units::ug);
}

TEST(Verdict, ReferencesThatDisagreeFailUnderBothEstimators) {
  // 0.13 mg over √(2 × 0.025² × (1 − 0.9) + 0.001² × 2/3) mg.
  for (const char* estimator : {"gauss-markov", "lagrange"}) {
    const Result result = solved(replaced(trial("two-references"), "gauss-markov", estimator));
    EXPECT_NEAR(std::abs(std::get<DesignResult>(result.method).judgement.references->score.value),
                11.597, 1e-3);
    EXPECT_THAT(findings_in(result, "references-disagree").at(0).subject.weights,
                ElementsAre("R1", "R2"));
    EXPECT_TRUE(weight_in(result, "R1").agreement.en->passed());
  }
  const std::string apart = replaced(trial("two-references"), "0.9}", "0}");
  EXPECT_TRUE(solved(replaced(apart, "u: 0.025 mg", "u: 0.05 mg")).passed());  // At most 2.3 u.
}

TEST(Verdict, FIsMadeForEachPart) {
  const Json result = result_tree(solved(trial("f-test-pooled")));
  EXPECT_NEAR(result["parts"][0]["f"], 4.14, 0.005);
  EXPECT_NEAR(result["parts"][0]["f_limit"], 3.84, 0.005);
  EXPECT_EQ(result["parts"][0]["verdict"], "fail");
  EXPECT_EQ(result["parts"][1]["verdict"], "pass");
  EXPECT_NEAR(result["fit"]["f"], 2.08, 0.005);
  EXPECT_THAT(result["reasons"].dump(), HasSubstr("Repeat part 1 (out of control)"));
}

TEST(Verdict, TIsMadeForEachPartThatWeighsTheCheck) {
  // The two days are off by +2.5 and −2.1 µg, so their mean would pass.
  const Json result =
      result_tree(solved(replaced(kilograms(R"(checks: [X]
parts:
  - comparisons: [{a: [X], b: [R], difference: -2.1 µg}]
  - comparisons: [{a: [X], b: [R], difference: 2.5 µg}]
)",
                                            "within_sd: 1 µg"),
                                  "X, nominal: 1 kg", "X, nominal: 1 kg, mass: 1 kg")));
  EXPECT_NEAR(result["weights"][1]["t"], 2.5, 1e-9);
  EXPECT_THAT(result["reasons"].dump(), HasSubstr("t = 2.50. Check it, and repeat part 2."));
}

TEST(Verdict, OneResidualBeyondRealMassLimitFailsOnlyByItsRule) {
  const Result result = solved(trial("sound-design-fails"));
  EXPECT_THAT(alarms_of(result), IsEmpty());
  EXPECT_NEAR(result_tree(result)["parts"][0]["f"], 1.628, 0.001);
  EXPECT_THAT(result_text(result), HasSubstr("! -0.0044  0.0042"));
  const Result each = solved(trial("sound-design-fails") + "residual_test: each\n");
  EXPECT_THAT(findings_in(each, "residual-too-large").at(0).subject.comparisons, ElementsAre(3));
}

TEST(Verdict, ACheckFailsBeyondWhatChanceGivesAndWarnsBefore) {
  // One check has 1.5 % to itself, which is 2.43 u.
  const auto with_check = [](double difference) {
    return replaced(
        kilograms(fmt::format(
            "checks: [X]\ncomparisons: [{{a: [X], b: [R], difference: {} µg, u: 3 µg}}]\n",
            difference)),
        "X, nominal: 1 kg", "X, nominal: 1 kg, mass: {value: 1 kg, u: 4 µg}");
  };
  EXPECT_THAT(alarms_of(solved(with_check(9.9))), IsEmpty());
  EXPECT_THAT(alarms_of(solved(with_check(12.1))), ElementsAre("known-value-doubtful"));
  EXPECT_THAT(alarms_of(solved(with_check(12.2))), ElementsAre("known-value-disagrees"));
  EXPECT_FALSE(solved(with_check(10.1) + "residual_test: each").passed());
}

TEST(BetweenComparisons, AnOrdinaryExcessWidensUWithItsOwnLine) {
  // These differences are all residual: χ² = 36. The lower third of χ² for 3 ends at 1.568.
  const Result result = solved(all_pairs({0, 3, -3, -3, 3, 0}));
  EXPECT_NEAR(std::get<DesignResult>(result.method).solution.closure.chi_squared, 36, 1e-6);
  const double excess = (36 - 1.568) / 3;
  EXPECT_NEAR(excess_variance(36, 3, 3), excess, 1e-3);
  EXPECT_NEAR(line_ug(result, "X", Source::between_comparisons), std::sqrt(excess / 2), 1e-3);
  EXPECT_NEAR(line_ug(result, "X", Source::repeatability), std::sqrt(0.5), 1e-6);
  EXPECT_NEAR(weight_in(result, "X").mass->dof.value(),
              std::pow(1 + excess, 2) / (1.0 / 24 + excess * excess / 3), 1e-3);
  EXPECT_THAT(alarms_of(result), IsEmpty());
  EXPECT_EQ(findings_in(result, "between-comparisons").size(), 1U);
  EXPECT_EQ(line_ug(solved(all_pairs({0, 0, 0, 0, 0, 0})), "X", Source::between_comparisons), 0);
}

TEST(BetweenComparisons, ABlunderFailsAndIsNamed) {
  const Result result = solved(all_pairs({0.4, -0.7, 0.2, 0.9, 25, -0.3}));
  EXPECT_THAT(alarms_of(result), ElementsAre("likely-blunder", "residual-too-large"));
  EXPECT_THAT(findings_in(result, "residual-too-large").at(0).text,
              HasSubstr("Repeat comparison 5 (X − Z)"));
  const Result slight = solved(all_pairs({0.4, -0.7, 0.2, 0.9, 8, -0.3}));
  EXPECT_THAT(alarms_of(slight), ElementsAre("blunder-possible"));
  EXPECT_THAT(slight.findings.all().at(0).subject.comparisons, ElementsAre(4));
}

TEST(BetweenComparisons, AGrossDisagreementFails) {
  EXPECT_THAT(alarms_of(solved(all_pairs({0, 30, -30, -30, 30, 0}))), Contains("misfit"));
}

TEST(BetweenComparisons, ATypedUncertaintyIsKeptAndTested) {
  std::string yaml = "design: all-pairs\nweights: [R, X, Y, Z]\ncomparisons:\n";
  for (const int difference : {0, 2, -2, -2, 2, 0})
    yaml += fmt::format("  - {{difference: {} µg, u: 1 µg}}\n", difference);
  const Result result = solved(kilograms(yaml));
  EXPECT_NEAR(1e3 * u_mg(result, "X"), std::sqrt(0.5), 1e-9);
  EXPECT_THAT(alarms_of(result),
              Contains("misfit"));  // χ² = 16, and its upper 0.5 % point is 12.84.
}

TEST(BetweenComparisons, RunsThatDisagreeWidenTheirMean) {
  // χ² = 6²/2 with one degree of freedom, whose lower third ends at 0.1855.
  const Result result =
      solved(kilograms(fmt::format("parts:\n  - comparisons: [{{a: [X], b: [R], {}}}]\n  - "
                                   "comparisons: [{{a: [X], b: [R], {}}}]\n",
                                   around(0), around(6))));
  EXPECT_TRUE(result.passed());
  EXPECT_NEAR(line_ug(result, "X", Source::between_parts), std::sqrt((18 - 0.1855) / 2), 1e-3);
}

TEST(BetweenComparisons, AerostaticGroupsMayScatterButNoneMayStandOut) {
  const auto line = [](const std::vector<double>& offsets) {
    std::string yaml = R"(lab:
  weights: [{id: R, nominal: 1 kg, mass: 1 kg, volume: 125 cm3}, {id: X, nominal: 1 kg}]
method: aerostatic
references: [R]
cycle: ABBA
comparisons:
)";
    for (std::size_t i = 0; i < offsets.size(); ++i)
      yaml += fmt::format("  - {{a: [X], b: [R], {}, air: {{density: {} kg/m3}}}}\n",
                          around(offsets[i]), i < 4 ? 0.6 : 1.2);
    return solved(yaml);
  };
  // χ² = 72, of which 4.074 is the lower third. The mass is twice the first mean minus the second.
  const Result scattered = line({3, -3, 3, -3, 3, -3, 3, -3});
  EXPECT_TRUE(scattered.passed());
  EXPECT_NEAR(line_ug(scattered, "X", Source::between_comparisons),
              std::sqrt((72 - 4.074) / 6 * 5 / 4), 0.01);
  EXPECT_THAT(
      findings_in(line({0.5, -0.5, 12, 0, 1, -1, 0, 0}), "line-misfit").at(0).subject.comparisons,
      ElementsAre(2));
}

TEST(Course, ATrendAndAStepFail) {
  const Result drifting = solved(one_pair({9, 8.2, 6.8, 6.1, 5, 3.9, 3.1, 2}));
  EXPECT_THAT(findings_in(drifting, "series-trend").at(0).text, HasSubstr("drifted by -0.008 mg"));
  const Result shifted = solved(one_pair({0.2, -0.1, 0, 5.1, 4.8, 5, 5.2, 4.9}));
  EXPECT_THAT(findings_in(shifted, "series-step").at(0).text,
              HasSubstr("by +0.005 mg after about 3 of its 8 cycles"));
}

TEST(Course, ATrendShowsInOneLongSeries) {
  std::vector<double> readings;
  for (int i = 0; i < 31; ++i) readings.push_back((i % 2 == 0 ? 0.3 * i : 0) + 0.01 * (i * i % 7));
  const Result result = solved(kilograms(
      fmt::format("comparisons: [{{a: [X], b: [R], cycle: RTR, unit: µg, readings: [{:.2f}]}}]",
                  fmt::join(readings, ", "))));
  EXPECT_THAT(findings_in(result, "series-trend").at(0).text, HasSubstr("drifted by +0.0093 mg"));
}

TEST(Course, ATrendThatCannotMatterOnlyWarns) {
  const std::string yaml = replaced(one_pair({9, 8.2, 6.8, 6.1, 5, 3.9, 3.1, 2}), "mass: 1 kg",
                                    "mass: {value: 1 kg, u: 50 µg}");
  EXPECT_THAT(alarms_of(solved(yaml)), ElementsAre("series-unsteady"));
}

TEST(Course, ALastDigitThatFlipsIsNoStep) {
  std::vector<int> readings;
  for (int cycle = 0; cycle < 40; ++cycle)
    readings.insert(readings.end(), {cycle / 20, 0, 0, cycle / 20});
  const std::string yaml = kilograms(fmt::format(
      "comparisons: [{{a: [X], b: [R], unit: µg, readings: [{}]}}]", fmt::join(readings, ", ")));
  EXPECT_TRUE(solved(yaml).passed());
}

TEST(Course, AFaintTrendInAnUncheckedComparisonIsAllowedFor) {
  // 0.5 µg a cycle, and ±1 µg about that: t² = 0.25 × 42/(8/6), and Student's 70 % for 6 is 1.134.
  const std::string yaml = one_pair({1, -0.5, 0, 2.5, 3, 1.5, 2, 4.5});
  EXPECT_NEAR(line_ug(solved(yaml), "X", Source::settling),
              15 * 0.5 * std::sqrt(1 - 1.134 * 1.134 / 7.875), 2e-3);
  EXPECT_TRUE(solved(yaml).passed());
  EXPECT_EQ(line_ug(solved(yaml + "convection: 1 µg"), "X", Source::settling), 0);
}

TEST(Process, ReadingsThatContradictItFailAndTakeItsPlace) {
  const Result result = solved(trial("scatter-ignored"));
  EXPECT_THAT(alarms_of(result), ElementsAre("scatter-contradicts"));
  EXPECT_NEAR(u_mg(result, "T"), std::sqrt(0.1 / 5), 1e-5);
  EXPECT_FALSE(weight_in(result, "T").conformity->conforms());
}

TEST(Process, ComparisonsContradictItTogether) {
  // Each has 4 × 2.78 against 14.9, and together they have 24 × 2.78 against 47.9.
  const Result result = solved(all_pairs({0, 0, 0, 0, 0, 0}, "within_sd: 0.6 µg"));
  EXPECT_EQ(findings_in(result, "scatter-contradicts").at(0).subject.comparisons.size(), 6U);
  EXPECT_NEAR(1e3 * u_mg(result, "X"), std::sqrt(0.5), 1e-6);
}

TEST(Process, FollowsTheCycles) {
  const char* process = "within_sd: 1 µg, within_cycles: 12";
  EXPECT_NEAR(u_mg(solved(one_pair({1, -1, 0}, process)), "X"), 0.002, 1e-12);
  EXPECT_NEAR(u_mg(solved(kilograms("comparisons: [{a: [X], b: [R], difference: 0 mg, cycles: 3}]",
                                    process)),
                   "X"),
              0.002, 1e-12);
  EXPECT_EQ(
      findings_in(solved(one_pair({1, -1, 0}, "within_sd: 1 µg")), "within-cycles-unknown").size(),
      1U);
}

TEST(Process, FollowsTheLoad) {
  const auto with = [](const std::string& entries) {
    return replaced(one_pair({1, -1, 0}), "{between_sd: 0 mg, }", "[" + entries + "]");
  };
  EXPECT_NEAR(u_mg(solved(with("{up_to: 500 g, within_sd: 1 µg}, {up_to: 1 kg, within_sd: 2 µg}, "
                               "{within_sd: 9 µg}")),
                   "X"),
              0.002, 1e-12);
  EXPECT_THAT(remarks_on(with("{up_to: 500 g, within_sd: 1 µg}")),
              HasSubstr("no entry for a load of 1 kg"));
  EXPECT_THAT(remarks_on(with("{up_to: 2 kg}, {up_to: 1 kg}")), HasSubstr("by rising load"));
}

TEST(Process, IsAMassWhateverTheReadingsCount) {
  EXPECT_NEAR(u_mg(solved(trial("divisions")), "T"), std::hypot(0.2, 0.02), 1e-3);
}

TEST(Process, ASumThatStandsForOneWeightVariesAsOne) {
  EXPECT_NEAR(solved(trial("sum-between-sd")).combinations.at(0).mass->u.in(units::ug),
              std::sqrt(1 + 2 * 100), 1e-9);
}

TEST(Unseen, ReproducibilityIsAskedForOnlyWhereItCouldMatter) {
  const std::string yaml = replaced(all_pairs({0, 0, 0, 0, 0, 0}), "between_sd: 0 mg, ", "");
  EXPECT_THAT(alarms_of(solved(yaml)), ElementsAre("reproducibility-unknown"));
  EXPECT_THAT(alarms_of(solved(yaml + "process_u: 0.1 µg")), IsEmpty());
  EXPECT_THAT(alarms_of(solved(replaced(yaml, "mass: 1 kg", "mass: {value: 1 kg, u: 10 µg}"))),
              IsEmpty());
}

TEST(Unseen, ReadingsThatNeverChangeHaveNoExactResult) {
  const Result result = solved(
      kilograms("comparisons: [{a: [X], b: [R], unit: mg, readings: [3, 0, 0, 3, 3, 0, 0, 3]}]"));
  EXPECT_THAT(alarms_of(result), ElementsAre("resolution-missing"));
}

TEST(Conformity, AgreesWithThePrintedFigures) {
  EXPECT_FALSE(weight_in(solved(trial("rounded-u")), "T").conformity->uncertainty_ok);  // 0.54 mg.
  EXPECT_TRUE(weight_in(solved(replaced(trial("rounded-u"), "0.2655", "0.2649")), "T")
                  .conformity->conforms());
}

}  // namespace
}  // namespace borda::test
