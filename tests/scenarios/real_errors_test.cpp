// Whole runs in a laboratory whose errors are not those of the textbook.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "daemon/evaluation/targets.h"
#include "daemon/optimisation/prediction.h"
#include "tests/support/night.h"
#include "tests/support/targets.h"

namespace borda::test {
namespace {

using namespace std::chrono_literals;
using testing::Contains;
using testing::HasSubstr;
using testing::Not;

const DesignResult& design_of_run(const Result& result) {
  return std::get<DesignResult>(result.method);
}

/// The result of an undisturbed run, and the largest distance of a mass from the truth.
std::pair<Result, Mass> measured(const std::string& yaml) {
  Night night(yaml);
  EXPECT_EQ(night.see_through().state, RunState::finished) << night.log.text;
  return {night.result(), night.worst_error(night.result())};
}

TEST(Interchange, FindsPositionErrorsAndTakesThemOut) {
  const std::string yaml = replaced(replaced(trial("position-bias"), "cycles: 20", "cycles: 3"),
                                    "noise: 1 µg", "noise: 0.1 µg");
  const auto [plain, error] = measured(yaml);
  EXPECT_NEAR(error.in(units::ug), 5, 0.4);
  EXPECT_THAT(alarms_of(plain), Contains("positions-untested"));

  for (const char* comparisons : {"design: all-pairs\nweights: [K, T1, T2, T3]\ncycle: ABBA",
                                  "comparisons: [{loads: [K, T1, T2, T3]}]\ncycle: circular",
                                  // Two pairs that share a loading and no weight.
                                  "comparisons: [{a: [K], b: [T1]}, {a: [T2], b: [T3]}, {a: [K, "
                                  "T1], b: [T2, T3]}]\ncycle: ABBA"}) {
    Night night(replaced(replaced(yaml, "design: all-pairs\nweights: [K, T1, T2, T3]\ncycle: ABBA",
                                  comparisons),
                         "1011 g", "2011 g") +
                "interchange: true\n");
    night.after(40min, [&] { night.kill(); });
    ASSERT_EQ(night.see_through().state, RunState::finished) << night.log.text;
    const Result result = night.result();
    EXPECT_LT(night.worst_error(result), 0.4 * units::ug) << comparisons;
    EXPECT_TRUE(result.passed());
    EXPECT_THAT(alarms_of(result), Not(Contains("positions-untested")));
    EXPECT_EQ(night.flaws(), "");
  }
}

TEST(Interchange, TakesTypedDataAndNamesWhatItLacks) {
  const std::string yaml = R"(lab:
  weights: [{id: R, nominal: 1 kg, mass: 1 kg}, {id: X, nominal: 1 kg}]
method: design
corrections: none
references: [R]
interchange: true
comparisons:
  - {a: [X], b: [R], positions: [2, 1], difference: 7 µg, u: 1 µg}
)";
  EXPECT_THAT(remarks_on(yaml), HasSubstr("again on other positions"));
  const Result result =
      solved(yaml + "  - {a: [X], b: [R], positions: [1, 2], difference: -3 µg, u: 1 µg}\n");
  EXPECT_NEAR(correction_mg(result, "X"), 0.002, 1e-12);
  EXPECT_NEAR(design_of_run(result).solution.position_errors.at(0)->value.in(units::ug), 5, 1e-9);
  EXPECT_THAT(remarks_on(three_kilograms_by_hand() + "interchange: true\n"),
              HasSubstr("needs an exchanger"));
}

TEST(Simulator, APlacementErrorStaysForItsComparison) {
  std::string yaml =
      replaced(three_kilograms(), "  - {a: [R], b: [Y]}\n  - {a: [X], b: [Y]}\n", "");
  for (int i = 1; i < 50; ++i)
    yaml = replaced(yaml, "simulation:", "  - {a: [R], b: [X]}\nsimulation:");
  Night night(replaced(yaml, ", 3: [Y]", "") + "  placement_sd: 50 µg\n");
  ASSERT_EQ(night.see_through().state, RunState::finished);
  const Result result = night.result();
  EXPECT_NEAR(design_of_run(result).solution.fit_sd->in(units::ug), 50, 15);  // Three sd of an sd.
  for (const ComparisonDetail& detail : design_of_run(result).details)
    EXPECT_LT(detail.scatter->sd, 1.5 * units::ug);
}

TEST(Simulator, AWarmWeightIsCaughtUnlessItIsWaitedFor) {
  const std::string yaml = replaced(three_kilograms(), "cycles: 2", "cycles: 6") +
                           "  warmth: {X: -100 µg}\n  warmth_time: 20 min\n";
  EXPECT_THAT(findings_in(measured(yaml).first, "series-trend").at(0).subject.comparisons,
              Contains(0));
  const auto [patient, error] = measured(yaml + "start_delay: 2 h\n");  // That leaves 0.25 µg.
  EXPECT_TRUE(patient.passed());
  EXPECT_LT(error, 1 * units::ug);
}

TEST(Simulator, DrawsTheErrorsOfCertificatesAndVolumes) {
  const std::string yaml =
      replaced(three_kilograms(), "volume: 124.8 cm3",
               "volume: {value: 124.8 cm3, u: 0.01 cm3}, mass_volume_correlation: 0.8");
  Scheme scheme = scheme_from(yaml + "  draw_errors: true\n");
  std::array<double, 3> means{};
  constexpr int count = 400;
  for (int seed = 0; seed < count; ++seed) {
    scheme.simulation.seed = seed;
    VirtualLoop loop(five_pm);
    sim::MemoryPorts ports(loop);
    const SimulatedLab lab(scheme, loop, ports);
    const double mass = (lab.planted_correction(0).in(units::mg)-0.3) / 0.02;
    const double volume = (lab.planted_volume(0).in(units::cm3)-124.8) / 0.01;
    means = {means[0] + mass * mass / count, means[1] + volume * volume / count,
             means[2] + mass * volume / count};
  }
  EXPECT_THAT(means, testing::Pointwise(testing::DoubleNear(0.21), {1.0, 1.0, 0.8}));  // Three sd.
}

TEST(Target, StopsWhereTheScatterBetweenComparisonsMakesMoreUseless) {
  // By its cycles alone, 0.5 µg would take 600 of them in each comparison.
  const std::string yaml =
      replaced(kilograms_to_a_target(), "u: 3.5 µg, within: 20 h", "u: 0.5 µg, within: 200 h");
  Night night(with_placement_errors(yaml, 15));
  ASSERT_EQ(night.see_through().state, RunState::finished);
  EXPECT_THAT(night.log.text, HasSubstr("more cycles cannot reduce that"));
  EXPECT_LT(night.loop.utc(), five_pm + 20h);
  EXPECT_THAT(alarms_of(night.result()), Contains("target-missed"));
}

TEST(Prediction, KnowsAStatedErrorBetweenComparisons) {
  const Scheme scheme =
      scheme_from(replaced(kilograms_to_a_target(), "resolution: 1 µg",
                           "resolution: 1 µg\n      process: {placement_sd: 6 µg}"));
  const Attainment found = attainments_of(predict(scheme, {6, 6, 6}, 12 * units::ug)).at(0);
  EXPECT_NEAR(found.floor.in(units::ug), std::sqrt(2.0 / 3 * (36 + 1.0 / 6)), 2e-3);
}

TEST(Microbalance, CountsItsScatterOnceIfAskedTo) {
  const auto first_error = [](const char* keys) {
    Night night(example("microbalance-2g.yaml") + keys);
    night.see_through();
    return std::get<MicrobalanceResult>(night.result().method).solution.errors.at(0).error;
  };
  const Assessed guide = first_error("");
  const Assessed once = first_error("type_a: fit\n");
  EXPECT_NEAR(once.u.in(guide.u_without({Source::repeatability, Source::resolution})), 1, 1e-9);
  EXPECT_LT(once.u, guide.u);
}

}  // namespace
}  // namespace borda::test
