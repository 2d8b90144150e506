// Nights in which nothing goes wrong with the instruments.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "daemon/reports/result_report.h"
#include "tests/support/night.h"

namespace borda::test {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

std::vector<double> seconds_between_readings(Night& night, const std::string& where) {
  std::vector<double> gaps;
  for (const sql::Row& row : night.query(
           "SELECT monotonic_s - lag(monotonic_s) OVER (ORDER BY seq) FROM readings WHERE " +
           where + " LIMIT -1 OFFSET 1")) {
    gaps.push_back(std::get<double>(row[0]));
  }
  return gaps;
}

TEST(Engine, RecoversThePlantedMassesThroughBuoyancyAndDrift) {
  Night night;
  ASSERT_EQ(night.see_through().state, RunState::finished);
  const Result result = night.result();
  EXPECT_NEAR(correction_mg(result, "X"), 1.234, 0.001);
  EXPECT_NEAR(correction_mg(result, "Y"), -0.567, 0.001);
  EXPECT_EQ(night.notices.back().result_json, result_json(result));
  EXPECT_TRUE(night.requests.empty());
}

TEST(Engine, ReadingsAreEvenlySpacedWhetherTheTableTurnsOrNot) {
  Night night;
  night.see_through();
  const auto gaps = seconds_between_readings(night, "purpose = 'cycle' AND comparison = 2");
  ASSERT_EQ(gaps.size(), 7U);
  EXPECT_THAT(gaps, testing::Each(testing::DoubleNear(gaps[0], 0.001)));
}

TEST(Engine, PreCyclesAreRecordedAndNotUsed) {
  Night night(three_kilograms() + "pre_cycles: 2\n");
  night.at_command("S", 5, [&] { night.lab.balance().disturb(1 * units::mg); });
  night.see_through();
  EXPECT_EQ(night.count("readings WHERE purpose = 'pre-cycle'"), 3 * 2 * 4);
  EXPECT_LE(night.worst_error(night.result()), 1 * units::ug);
}

TEST(Engine, AStartDelayGoesOnAcrossARestart) {
  Night night(three_kilograms() + "start_delay: 3 h\n");
  night.after(2h, [&] { night.kill(); });
  night.see_through();
  EXPECT_THAT(std::get<double>(night.query(
                  "SELECT min(monotonic_s) FROM readings WHERE purpose = 'cycle'")[0][0]),
              testing::AllOf(testing::Gt(3 * 3600), testing::Lt(3.25 * 3600)));
}

TEST(Engine, AdjustsBetweenComparisonsWithAnEmptyPan) {
  Night night(three_kilograms() + "adjust_every: 10 min\n");
  ASSERT_EQ(night.see_through().state, RunState::finished);
  // A comparison is planned at under seven minutes, so the first and the third are preceded by one.
  EXPECT_EQ(std::ranges::count(night.commands, "C3"), 2);
  EXPECT_EQ(night.count("traffic WHERE raw = 'C3 A'"), 2);
}

TEST(Engine, AsksAgainWhenTheOperatorLoadsWrongly) {
  Night night(replaced(three_kilograms(), "loading: {1: [R], 2: [X], 3: [Y]}\n", ""));
  night.slip = [&](Request& request) {
    if (night.requests.size() == 1) request.wanted.erase(2);
  };
  ASSERT_EQ(night.see_through().state, RunState::finished);
  ASSERT_EQ(night.requests.size(), 2U);
  EXPECT_THAT(night.requests[1].text, HasSubstr("position 2 (X) is 1000 g too light"));
  EXPECT_LE(night.worst_error(night.result()), 1 * units::ug);
}

TEST(Guards, ADifferenceFarTooLargeStopsTheRunAtTheFirstCycle) {
  Night night(replaced(three_kilograms_by_hand(), "1 kg + 1.234 mg", "1 kg + 2 g"));
  const Outcome outcome = night.see_through();
  EXPECT_EQ(outcome.state, RunState::failed);
  EXPECT_THAT(outcome.reason, HasSubstr("far too large"));
  EXPECT_EQ(night.count("readings WHERE cycle > 1 OR comparison > 1"), 0);
}

TEST(Guards, ADisturbedCycleIsRepeatedAndListed) {
  Night night(replaced(three_kilograms(), "cycles: 2", "cycles: 6"));
  night.at_command("S", 3 + 4 + 2, [&] { night.lab.balance().disturb(0.2 * units::mg); });
  night.see_through();
  const Result result = night.result();
  EXPECT_LE(night.worst_error(result), 1 * units::ug);
  EXPECT_THAT(result_text(result), HasSubstr("comparison 1, cycle 2: disturbed"));
  EXPECT_EQ(night.flaws(), "");
}

TEST(Guards, RepeatsOfADisturbedCycleAreBounded) {
  Night night(replaced(three_kilograms(), "cycles: 2", "cycles: 6") +
              "guards: {most_repeats: 2}\n");
  for (const int again : {0, 1, 2}) {  // Each is followed by a load check of three readings.
    night.at_command("S", 3 + 4 * 6 + 7 * again,
                     [&] { night.lab.balance().disturb(0.2 * units::mg); });
  }
  night.see_through();
  const Result result = night.result();
  EXPECT_EQ(result.run->progress.voided().size(), 2U);
  EXPECT_THAT(result.findings.texts(Severity::warning),
              testing::Contains(HasSubstr("allows no more repeats")));
}

class ClimateGuards : public testing::Test {
 public:
  void set_humidity(Duration from, double percent) {
    night.after(from, [this, percent] {
      night.lab.weather().set_mean(
          {20 * units::celsius, 1005 * units::hpa, percent * units::percent});
    });
  }
  std::int64_t readings_between(Duration from, Duration to) {
    return night.count(
        fmt::format("readings WHERE purpose = 'cycle' AND monotonic_s BETWEEN {} AND {}",
                    in_seconds(from), in_seconds(to)));
  }
  Night night{three_kilograms() +
              "  air_swing: {temperature: 0 K, humidity: 0 %}\n"
              "guards: {humidity: [40 %, 60 %], hold: 20 min, suspend_for: 5 h}\n"};
};

TEST_F(ClimateGuards, HoveringAtTheLimitDoesNotResume) {
  for (int i = 0; i < 6; ++i) set_humidity(6min + i * 30min, i % 2 == 0 ? 60.5 : 59.5);
  set_humidity(186min, 50);
  night.after(1h, [this] { EXPECT_FALSE(night.lab.balance().loaded()); });
  ASSERT_EQ(night.see_through().state, RunState::finished);
  EXPECT_EQ(readings_between(9min, 206min), 0);
  EXPECT_EQ(std::ranges::count(night.notices, Alert::suspended, &Notice::alert), 1);
  EXPECT_GT(night.count("readings WHERE purpose = 'pre-cycle'"), 0);
  EXPECT_EQ(night.flaws(), "");
}

TEST_F(ClimateGuards, ARoomThatStaysBadStopsTheRunResumably) {
  set_humidity(6min, 70);
  EXPECT_THAT(night.see_through().reason, HasSubstr("outside its limits for 5 h"));
  set_humidity(0s, 50);
  EXPECT_EQ(night.see_through().state, RunState::finished);
}

TEST(Guards, TheClimateMayLeaveItsLimitsAtAnyMoment) {
  for (Duration from = 10s; from < 25min; from += 47s) {
    Night night(three_kilograms() + "guards: {class: E2}\n");
    night.after(from, [&] {
      night.lab.weather().set_mean({20.2 * units::celsius, 1005 * units::hpa, 63 * units::percent});
    });
    night.after(from + 5min,
                [&] { night.lab.weather().set_mean(night.scheme.simulation.climate); });
    ASSERT_EQ(night.see_through().state, RunState::finished) << night.log.text;
    EXPECT_EQ(night.flaws(), "");
    EXPECT_LE(night.worst_error(night.result()), 1 * units::ug);
  }
}

TEST(Guards, AClassLimitsTheRateOfChange) {
  Night night(three_kilograms() + "guards: {class: E1}\n");
  Climate warmer = night.scheme.simulation.climate;
  warmer.temperature += 0.35 * units::kelvin;
  night.after(6min, [&] { night.lab.weather().set_mean(warmer); });
  EXPECT_EQ(night.see_through().state, RunState::finished);
  EXPECT_THAT(night.log.text, HasSubstr("K within 1 h, and the limit is 0.3 K"));
}

}  // namespace
}  // namespace borda::test
