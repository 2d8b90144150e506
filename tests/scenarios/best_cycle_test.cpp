// Schemes with `cycle: best`, and the cycles that it chooses.

#include <gmock/gmock.h>

#include <cmath>

#include "core/reading_shares.h"
#include "daemon/archive/mended_input.h"
#include "daemon/evaluation/targets.h"
#include "daemon/optimisation/prediction.h"
#include "tests/support/night.h"
#include "tests/support/targets.h"

namespace borda::test {
namespace {

using testing::HasSubstr;

std::vector<std::string> weighings_in(const Scheme& scheme) {
  std::vector<std::string> all;
  for (const Comparison& one : scheme.comparisons) {
    if (one.pair == 0) all.push_back(one.cycle.name() + " " + name_of_weighing(one, scheme.lab));
  }
  return all;
}

std::string best_decade() {
  const std::string yaml = replaced(example("target.yaml"), "cycle: ABBA", "cycle: best");
  return yaml.substr(0, yaml.find("\ncomparisons:") + 1) + "simulation: {noise: 2 µg}\n";
}

TEST(ReadingShares, AreThoseOfAHandCalculation) {
  // x₁ is known. x₂ − x₁ is seen with 0.1 and x₃ − x₂ with 0.2, so x₃ has the variance
  // 100/n + 25/m. That is 1 with the fewest readings for n = 150 and m = 75.
  const SharingProblem problem{3, {{{{1, 0.1}, {0, -0.1}}}, {{{2, 0.2}, {1, -0.2}}}}, {{0, 1}}};
  EXPECT_THAT(readings_needed(problem, std::array<std::size_t, 2>{0, 1}),
              testing::ElementsAre(testing::DoubleNear(150, 1), testing::DoubleNear(75, 1)));
}

TEST(BestCycle, ThreeKilogramsAgainstOneAreThreeSeriesThatFavourTheReference) {
  const Scheme scheme = scheme_from(example("quick-night.yaml"));
  EXPECT_THAT(weighings_in(scheme),
              testing::ElementsAre("ABCDABCDA K1, K2, T1, T2", "ABCDABCDA K1, T1, T2, K2",
                                   "ABCDABCDA K1, T2, K2, T1"));
  // A is read three times and C twice, both around the middle, so the drift costs C nothing.
  EXPECT_NEAR(noise_factor(scheme.comparisons[1], 1), std::sqrt(1.0 / 3 + 1.0 / 2), 1e-9);
}

TEST(BestCycle, ReachesItsTargetWithThePlantedMasses) {
  Night night(kilograms_to_a_target("best"));
  ASSERT_EQ(night.see_through().state, RunState::finished) << night.log.text;
  const Result result = night.result();
  EXPECT_TRUE(std::ranges::all_of(attainments_of(result), &Attainment::met));
  EXPECT_LT(night.worst_error(result), 3 * 3.5 * units::ug);
  EXPECT_EQ(std::get<DesignResult>(result.method).judgement.fits.back().dof, 4);
  EXPECT_THAT(findings_in(result, "comparison-unchecked"), testing::IsEmpty());
  EXPECT_EQ(night.flaws(), "");
}

TEST(BestCycle, ADecadeIsCheckedThroughoutAndFitsTheExchanger) {
  Night night(best_decade());
  ASSERT_EQ(night.see_through().state, RunState::finished) << night.log.text;
  const Result result = night.result();
  EXPECT_EQ(result.weights.size(), 6U);
  EXPECT_LT(night.worst_error(result), 2 * units::ug);
  EXPECT_THAT(findings_in(result, "comparison-unchecked"), testing::IsEmpty());
}

TEST(BestCycle, KeepsToOneLoadingWhereThatWillDo) {
  // Two kilograms against two would tell more, but someone would have to come and load them.
  const std::string yaml = replaced(replaced(example("quick-night.yaml"), "1011 g", "2300 g"),
                                    "loading: {1: [K1], 2: [K2], 3: [T1], 4: [T2]}", "");
  EXPECT_EQ(make_plan(scheme_from(yaml)).loadings.size(), 1U);
}

TEST(BestCycle, AStoredRunKeepsItsDesign) {
  Snapshot snapshot = stored_snapshot_of(kilograms_to_a_target("best"));
  snapshot.choices.at("best design") = {{"ABBA", "", "R", "", "X"},
                                        {"ABCA", "", "R", "", "X", "", "Y"}};
  snapshot.choices.erase("least cycles");
  Sources sources = Sources::from_store(snapshot);
  EXPECT_THAT(weighings_in(read_scheme(sources, Purpose::measure).scheme),
              testing::ElementsAre("ABBA R − X", "ABCA R, X, Y"));
}

TEST(BestCycle, AnAmendmentKeepsTheDesignThatWasMeasured) {
  Snapshot stored = stored_snapshot_of(kilograms_to_a_target("best"));
  stored.choices.at("best design") = {{"ABBA", "", "R", "", "X"},
                                      {"ABCA", "", "R", "", "X", "", "Y"}};
  stored.choices.erase("least cycles");
  Snapshot corrected = stored;
  corrected.main.bytes = replaced(stored.main.bytes, "volume: 124.1", "volume: 124.2");

  const Snapshot amended = accept_mended(stored, corrected, RunHeader{});
  EXPECT_EQ(amended.choices.at("best design"), stored.choices.at("best design"));
}

TEST(BestCycle, MistakesAreNamed) {
  const std::string yaml = kilograms_to_a_target("best");
  EXPECT_THAT(remarks_on(yaml + "cycles: 4\n"),
              HasSubstr("'cycles' does not go with 'cycle: best'"));
  EXPECT_THAT(remarks_on(replaced(yaml, "target: {u: 3.5 µg, within: 20 h}", "")),
              HasSubstr("'target' is missing"));
  EXPECT_THAT(remarks_on(replaced(yaml, "id: Y, nominal: 1 kg, volume: 124.1",
                                  "id: Y, nominal: 200 g, volume: 25")),
              HasSubstr("no possible comparisons determine Y"));
  EXPECT_THAT(remarks_on(replaced(three_kilograms(), "b: [Y]}", "b: [Y], cycle: best}")),
              HasSubstr("can only stand at the top"));
  EXPECT_THAT(remarks_on(replaced(three_kilograms(), "ABBA", "ABCABCA")),
              HasSubstr("is for 3 loads, and this comparison has 2"));
}

TEST(SpelledCycle, TypedReadingsGiveTheirDifferences) {
  // B is 5 and C is 9 µg above A, the zero drifts by 2 µg a reading, and the second cycle has B
  // at 7.
  const Result result = solved(R"(lab:
  weights:
    - {id: R, nominal: 1 kg, mass: 1 kg}
    - {id: X, nominal: 1 kg}
    - {id: Y, nominal: 1 kg}
method: design
corrections: none
references: [R]
comparisons:
  - loads: [[R], [X], [Y]]
    cycle: ABCABCA
    unit: µg
    readings: [[0, 7, 13, 6, 13, 19, 12], [50, 59, 63, 56, 65, 69, 62]]
)");
  EXPECT_NEAR(correction_mg(result, "X"), 0.006, 1e-9);
  EXPECT_NEAR(correction_mg(result, "Y"), 0.009, 1e-9);
}

}  // namespace
}  // namespace borda::test
