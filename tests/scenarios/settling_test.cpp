// Nights with `start_delay: auto`.

#include <gmock/gmock.h>

#include "tests/support/mishaps.h"

namespace borda::test {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

/// Three kilograms with 1 µg of noise. Their cycles take an hour.
std::string watched_kilograms(const std::string& truth = "", const std::string& keys = "") {
  return replaced(replaced(three_kilograms(), "cycles: 2", "cycles: 6\nstart_delay: auto\n" + keys),
                  "noise: 0 mg", "noise: 1 µg\n  " + truth);
}

double hours_of(const Night& night) {
  return in_seconds(night.loop.now() - Instant{}) / 3600;
}

TEST(AutomaticDelay, SettledWeightsAreWatchedForHalfAnHour) {
  Night night(watched_kilograms());
  ASSERT_EQ(night.see_through().state, RunState::finished) << night.log.text;
  EXPECT_EQ(night.count("readings WHERE purpose = 'settling round'"), 32);
  EXPECT_LT(hours_of(night), 1.5);
  EXPECT_THAT(findings_in(night.result(), "settling-awaited"), testing::IsEmpty());
  EXPECT_EQ(night.flaws(), "");
}

TEST(AutomaticDelay, AWarmWeightGetsItsRightMass) {
  // 300 µg with τ = 40 min are down to 0.5 µg after 4.3 h.
  Night night(watched_kilograms("warmth: {Y: -300 µg}\n  warmth_time: 40 min"));
  ASSERT_EQ(night.see_through().state, RunState::finished) << night.log.text;
  const Result result = night.result();
  EXPECT_TRUE(result.passed());
  EXPECT_LT(night.worst_error(result), 1.5 * units::ug);
  EXPECT_THAT(hours_of(night), testing::AllOf(testing::Gt(5), testing::Lt(6.5)));
  ASSERT_THAT(findings_in(result, "settling-awaited"), testing::SizeIs(1));
  EXPECT_THAT(findings_in(result, "settling-awaited")[0].text, HasSubstr("Y drifted by 0.2"));
  EXPECT_THAT(findings_in(result, "load-changed"), testing::IsEmpty());
}

TEST(AutomaticDelay, ADriftThatOnlyTheCyclesShowVoidsThem) {
  // In the first rounds it moves by 1.3 µg, which the noise hides.
  Night night(replaced(watched_kilograms("warmth: {X: 8 µg}\n  warmth_time: 2 h"), "cycles: 6",
                       "cycles: 30"));
  ASSERT_EQ(night.see_through().state, RunState::finished) << night.log.text;
  EXPECT_THAT(night.log.text, HasSubstr("counting began too early"));
  EXPECT_GE(night.count("events WHERE kind = 'void' AND label = 'settling' AND cycle > 0"), 30);
  EXPECT_LT(night.worst_error(night.result()), 1 * units::ug);
  EXPECT_EQ(night.flaws(), "");
}

TEST(AutomaticDelay, AtItsLimitTheResultSaysWhatIsLeft) {
  // After 1 h, 300 µg with τ = 1 h have 110 µg left and 20 µg have 7 µg. The reference's u is 20
  // µg.
  for (const auto& [warmth, fails] : {std::pair("300", true), {"20", false}}) {
    Night night(watched_kilograms(std::string("warmth_time: 1 h\n  warmth: {Y: ") + warmth + " µg}",
                                  "longest_delay: 1 h"));
    ASSERT_EQ(night.see_through().state, RunState::finished) << night.log.text;
    EXPECT_LT(hours_of(night), 2.3);
    const Result result = night.result();
    EXPECT_THAT(alarms_of(result), testing::Contains("longest-delay-reached"));
    EXPECT_EQ(findings_in(result, "load-not-settled").size(), fails ? 1U : 0U) << night.log.text;
  }
}

TEST(AutomaticDelay, EachLoadingIsWatched) {
  std::string yaml = watched_kilograms("warmth: {Y: 100 µg}\n  warmth_time: 15 min");
  yaml = replaced(replaced(yaml, "positions: 4", "positions: 2"),
                  "loading: {1: [R], 2: [X], 3: [Y]}\n", "");
  Night night(yaml);
  ASSERT_EQ(night.see_through().state, RunState::finished) << night.log.text;
  EXPECT_EQ(night.count("events WHERE label = 'settled'"), 3);
  EXPECT_LT(night.worst_error(night.result()), 1.5 * units::ug);
}

TEST(AutomaticDelay, AFaultWhileWaitingLosesNothing) {
  const std::span<const Mishap> mishaps = passing_mishaps();
#ifdef __SANITIZE_ADDRESS__
  constexpr std::size_t stride = 13;
#else
  constexpr std::size_t stride = 1;
#endif
  for (std::size_t i = 0; i < mishaps.size() && !HasFailure(); i += stride) {
    SCOPED_TRACE(mishaps[i].name);
    Night night(watched_kilograms("warmth: {Y: 60 µg}\n  warmth_time: 10 min"));
    night.at_command("S", 20 + static_cast<int>(i),
                     [&] { mishaps[i].strike(night, night.bench_cable()); });
    ASSERT_EQ(night.see_through().state, RunState::finished) << night.log.text;
    EXPECT_EQ(night.flaws(), "");
    EXPECT_LT(night.worst_error(night.result()), 1.5 * units::ug);
  }
}

TEST(AutomaticDelay, MistakesAreNamed) {
  EXPECT_THAT(remarks_on(three_kilograms_by_hand() + "start_delay: auto\n"),
              HasSubstr("needs an exchanger"));
  EXPECT_THAT(remarks_on(three_kilograms() + "start_delay: atuo\n"),
              HasSubstr("neither a time nor 'auto'"));
  EXPECT_THAT(remarks_on(three_kilograms() + "longest_delay: 2 h\n"),
              HasSubstr("applies only to a delay that is 'auto'"));
}

}  // namespace
}  // namespace borda::test
