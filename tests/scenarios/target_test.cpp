// Runs that decide their own numbers of cycles.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "daemon/evaluation/targets.h"
#include "daemon/optimisation/prediction.h"
#include "tests/support/mishaps.h"
#include "tests/support/targets.h"

namespace borda::test {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

std::int64_t cycles_in(Night& night, int comparison) {
  return night.count(
      fmt::format("(SELECT DISTINCT cycle FROM readings WHERE purpose = 'cycle' AND NOT voided AND "
                  "comparison = {})",
                  comparison));
}

TEST(Target, IsReachedWithTheCyclesWhereTheyCount) {
  // With Y out of the target, X − R alone is twice as good for its time as the way round by Y.
  // This night's triangle closes, so no cycles go into ruling out a scatter between comparisons.
  Night night(replaced(kilograms_to_a_target("ABBA", 2), "u: 3.5 µg", "weights: {X: {u: 2.5 µg}}"));
  ASSERT_EQ(night.see_through().state, RunState::finished) << night.log.text;
  const Mass u = weight_in(night.result(), "X").mass->u;
  EXPECT_THAT(u.in(units::ug), testing::AllOf(testing::Le(2.5), testing::Gt(2.3)));
  EXPECT_GT(cycles_in(night, 1), 20);
  EXPECT_EQ(cycles_in(night, 2), 5);
  EXPECT_EQ(cycles_in(night, 3), 5);
  EXPECT_EQ(night.flaws(), "");
  EXPECT_GE(night.count("events WHERE kind = 'decision'"), 3);
}

TEST(Target, StopsWhereTypeBMakesMoreUseless) {
  Night night(replaced(kilograms_to_a_target(), "mass: 1 kg + 0.3 mg",
                       "mass: {value: 1 kg + 0.3 mg, u: 15 µg}"));
  ASSERT_EQ(night.see_through().state, RunState::finished);
  EXPECT_THAT(night.log.text, HasSubstr("would gain less than 2 %"));
  EXPECT_THAT(weight_in(night.result(), "X").mass->u.in(units::ug),
              testing::AllOf(testing::Gt(15), testing::Lt(15.32)));
  EXPECT_THAT(night.result().findings.texts(Severity::warning),
              testing::Contains("The target uncertainty is not met for X, Y."));
}

TEST(Target, TheDeadlineHoldsThroughARestart) {
  Night night(replaced(kilograms_to_a_target(), "u: 3.5 µg, within: 20 h", "u: 1 µg, by: 07:00Z"));
  night.after(9h, [&] { night.kill(20min); });
  ASSERT_EQ(night.see_through().state, RunState::finished);
  EXPECT_LE(night.loop.utc(), five_pm + 14h + 1min);
  EXPECT_GT(night.loop.utc(), five_pm + 14h - 10min);
  EXPECT_THAT(night.log.text, HasSubstr("the deadline leaves no time"));
}

TEST(Target, ASpanIsNotMovedByAStepOfTheCalendarClock) {
  for (const Duration step : {-3h, 3h}) {
    Night night(
        replaced(kilograms_to_a_target(), "u: 3.5 µg, within: 20 h", "u: 1 µg, within: 4 h"));
    night.after(30min, [&] { night.loop.step_clock(step); });
    night.after(2h, [&] { night.kill(5min); });
    ASSERT_EQ(night.see_through().state, RunState::finished);
    EXPECT_THAT(night.loop.now() - Instant{},
                testing::AllOf(testing::Gt(4h - 10min), testing::Le(4h + 1min)));
  }
}

TEST(Target, AComparisonThatFailsTheResidualTestIsRepeated) {
  // A speck on X throughout the first comparison: its cycles agree with each other.
  // With four spare comparisons, that cannot pass for a general scatter.
  Night night(replaced(with_placement_errors(kilograms_to_a_target(), 0), "3.5 µg", "20 µg"));
  for (int reading = 1; reading < 40; ++reading) {
    night.at_command("S", reading, [&] {
      const bool is_first = night.log.text.find("comparison 2/") == std::string::npos;
      if (is_first && night.lab.turntable().state().position == 2)
        night.lab.balance().disturb(0.2 * units::mg);
    });
  }
  ASSERT_EQ(night.see_through().state, RunState::finished);
  EXPECT_THAT(night.log.text, HasSubstr("comparison 1 is repeated"));
  EXPECT_EQ(night.count("events WHERE kind = 'void' AND label = 'residual' AND comparison = 1"), 3);
  EXPECT_TRUE(night.result().passed());
  EXPECT_LT(night.worst_error(night.result()), 25 * units::ug);
}

TEST(Target, AFaultAnywhereLosesNoDecisionAndSplicesNoCycle) {
  const std::span<const Mishap> mishaps = passing_mishaps();
#ifdef __SANITIZE_ADDRESS__
  constexpr int stride = 211;
#else
  constexpr int stride = 7;
#endif
  for (int nth = 200; nth < 600 && !HasFailure(); nth += stride) {
    Night night(kilograms_to_a_target("RTR"));
    const Mishap& mishap =
        nth % 2 == 0 ? mishaps.back() : mishaps[static_cast<std::size_t>(nth) % mishaps.size()];
    SCOPED_TRACE(fmt::format("{} at command {}", mishap.name, nth));
    bool struck = false;
    night.at_command("", nth, [&] {
      struck = true;
      mishap.strike(night, night.bench_cable());
    });
    ASSERT_EQ(night.see_through().state, RunState::finished) << night.log.text;
    EXPECT_TRUE(struck);
    EXPECT_EQ(night.flaws(), "");
    EXPECT_TRUE(std::ranges::all_of(attainments_of(night.result()), &Attainment::met));
    EXPECT_EQ(night.count("events WHERE label = 'deadline'"), 1);
    EXPECT_EQ(night.count("events AS e WHERE label = 'more' AND cycle > (SELECT count(DISTINCT "
                          "cycle) FROM readings "
                          "WHERE purpose = 'cycle' AND NOT voided AND comparison = e.comparison)"),
              0);
  }
}

TEST(Target, QuietCyclesLateInTheRunDoNotShrinkTheUncertainty) {
  // The first cycles differ by 0, ±20 and ±20 µg: a standard deviation of 20 µg. All later are 0.
  Night night(replaced(kilograms_to_a_target(), "noise: 15 µg", "noise: 0 mg") +
              "guards: {most_repeats: 0}\n");
  for (int cycle = 0; cycle < 15; ++cycle) {
    if (cycle % 5 > 0)
      night.at_command("S", 4 + 4 * cycle, [&, cycle] {
        night.lab.balance().disturb((cycle % 5 % 2 == 0 ? 40 : -40) * units::ug);
      });
  }
  ASSERT_EQ(night.see_through().state, RunState::finished);
  const Result result = night.result();
  const auto& design = std::get<DesignResult>(result.method);
  ASSERT_GT(design.details[0].cycles, 15);
  EXPECT_LT(design.details[0].scatter->sd, 12 * units::ug);
  EXPECT_NEAR(
      design.problem.observations[0].difference.u.in(units::ug)*std::sqrt(design.details[0].cycles),
      20, 0.5);
}

#ifndef __SANITIZE_ADDRESS__
TEST(Target, ItsIntervalsCoverTheTruthInAQuickSample) {
  // X and Y err together, so a run counts once: three standard deviations of the share are 2.6 %.
  const TargetTrials trials = try_targets("ABBA", 600);
  EXPECT_NEAR(trials.coverage, 0.9545, 0.026);
  EXPECT_GT(trials.met, 0.97);
}
#endif

TEST(Target, MistakesAreNamed) {
  const std::string yaml = kilograms_to_a_target();
  EXPECT_THAT(remarks_on(replaced(yaml, ", within: 20 h", "")), HasSubstr("needs one deadline"));
  EXPECT_THAT(remarks_on(replaced(yaml, "within: 20 h", "by: seven")), HasSubstr("is not a time"));
  EXPECT_THAT(remarks_on(yaml + "cycles: 4\n"), HasSubstr("does not go with a fixed number"));
  EXPECT_THAT(remarks_on(replaced(yaml, "u: 3.5 µg", "u: 3.5 µg, class: E1")),
              HasSubstr("unclear"));
}

TEST(Prediction, FollowsFromTheCyclesByHand) {
  // One ABBA cycle has the variance of one reading, and ABA 1.5 times that. A triangle leaves 2/3.
  for (const auto& [cycle, factor] : {std::pair("ABBA", 1.0), std::pair("ABA", 1.5)}) {
    const Scheme scheme = scheme_from(
        replaced(kilograms_to_a_target(cycle), "target: {u: 3.5 µg, within: 20 h}", "cycles: 6"));
    const Result result = predict(scheme, {6, 6, 6}, 12 * units::ug);
    EXPECT_NEAR(u_mg(result, "X"), 1e-3 * std::sqrt(2.0 / 3 * (144 * factor / 6 + 1.0 / 6)), 2e-6);
  }
}

}  // namespace

}  // namespace borda::test
