// Mechanics and people that leave every reply well-formed, and the loads not as they were.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/lies.h"

namespace borda::test {
namespace {

using namespace std::chrono_literals;
using Display = sim::Balance::Display;
using testing::HasSubstr;
using testing::IsEmpty;

/// In air, X reads 1.56 mg less than R, and Y 0.04 mg less. A cycle takes four readings, after the
/// three of the load check.
std::string four_cycles() {
  return replaced(three_kilograms(), "cycles: 2", "cycles: 4");
}

void expect_right_after_all(Night& night) {
  ASSERT_EQ(night.see_through().state, RunState::finished) << night.log.text;
  EXPECT_LE(night.worst_error(night.result()), 1 * units::ug) << night.log.text;
  EXPECT_EQ(night.flaws(), "");
}

std::int64_t cycles_that_count(Night& night) {
  return night.count(
      "journal WHERE kind = 'done' AND attempt IN (SELECT attempt FROM readings WHERE purpose = "
      "'cycle' AND NOT voided)");
}

TEST(Fingerprints, TwoUnknownsThatChangePlacesInAPauseOrAGapAreNamed) {
  for (const int reading : {4, 9, 20, 38, 50}) {
    for (const bool paused : {true, false}) {
      SCOPED_TRACE(fmt::format("reading {}, paused {}", reading, paused));
      Night night(four_cycles());
      night.at_command("S", reading, [&] { paused ? night.halt(Halt::pause) : night.kill(2h); });
      night.attend();
      const std::int64_t before = cycles_that_count(night);
      exchange_loads(night, 2, 3);
      for (int resumed = 0; resumed < 2; ++resumed) {
        const Outcome outcome = night.see_through();
        EXPECT_EQ(outcome.state, RunState::failed);
        EXPECT_THAT(outcome.reason, HasSubstr("positions 2 and 3 look exchanged"));
        EXPECT_EQ(cycles_that_count(night), before);
      }
      exchange_loads(night, 2, 3);
      expect_right_after_all(night);
    }
  }
}

TEST(Fingerprints, AnExchangeIsSeenThroughANewZeroAndOtherAir) {
  // Against steel, a Pt-Ir reference gains 0.47 mg as the barometer rises by 5 hPa.
  for (const bool exchanged : {false, true}) {
    Night night(replaced(four_cycles(), "124.8 cm3", "46.4 cm3") +
                "guards: {load_tolerance: 1 g}\n");
    night.at_command("S", 9, [&] { night.kill(3h); });
    night.attend();
    night.lab.balance().shift_zero(40 * units::mg);
    Climate air = night.scheme.simulation.climate;
    air.pressure += 5 * units::hpa;
    night.lab.weather().set_mean(air);
    if (exchanged) exchange_loads(night, 2, 3);
    const Outcome outcome = night.see_through();
    EXPECT_EQ(outcome.state, exchanged ? RunState::failed : RunState::finished) << night.log.text;
    EXPECT_THAT(outcome.reason, HasSubstr(exchanged ? "look exchanged" : "pass"));
  }
}

TEST(Fingerprints, AFrozenBalanceOrASeizedTurntableStopsTheRunAtOnce) {
  for (const int reading : {4, 5, 6, 7, 21, 36, 49}) {
    for (const bool frozen : {true, false}) {
      SCOPED_TRACE(fmt::format("reading {}, frozen {}", reading, frozen));
      Night night(four_cycles());
      night.at_command("S", reading, [&] {
        frozen ? night.lab.balance().set_display(Display::frozen)
               : night.lab.turntable().set_seized(true);
      });
      const Outcome outcome = night.see_through();
      EXPECT_EQ(outcome.state, frozen ? RunState::failed : RunState::stuck) << night.log.text;
      EXPECT_THAT(outcome.reason, HasSubstr(frozen ? "ax looks frozen" : "no longer turns"));
      EXPECT_LE(night.count("readings WHERE purpose = 'cycle'"), reading - 3 + 3 * 4);
      EXPECT_FALSE(night.lab.balance().loaded());
      night.lab.balance().set_display(Display::live);
      night.lab.turntable().set_seized(false);
      expect_right_after_all(night);
    }
  }
}

TEST(Fingerprints, WhatWasWrongFromTheStartIsStillNoticed) {
  {
    Night night(four_cycles());
    night.at_command("S", 2, [&] { night.lab.balance().set_display(Display::frozen); });
    EXPECT_THAT(night.see_through().reason, HasSubstr("looks frozen"));
  }
  Night night(four_cycles());
  night.lab.turntable().set_seized(true);
  night.see_through();
  EXPECT_EQ(findings_in(night.result(), "loads-alike").size(), 1U);
}

TEST(Fingerprints, ALostCountOrALateAnswerIsNamed) {
  for (const bool late : {true, false}) {
    Night night(four_cycles());
    night.at_command("S", 12, [&] {
      late ? night.lab.balance().set_display(Display::lagging) : night.lab.turntable().set_slip(3);
    });
    night.lab.fulfil({{{1, {{0}}}, {2, {{1}}}, {3, {{2}}}, {4, {{2}}}}, true});
    EXPECT_THAT(night.see_through().reason,
                HasSubstr(late ? "does not follow its load" : "lost count of its positions"));
  }
}

TEST(Fingerprints, ATwinStopsTheRunIfCyclesRestOnItsPlace) {
  Night night(four_cycles());
  night.at_command("S", 14, [&] { night.halt(Halt::pause); });
  night.attend();
  add_to_load(night, 2, 0.3 * units::mg);
  EXPECT_THAT(night.see_through().reason,
              HasSubstr("position 2 (X) reads 0.3 mg more than before"));
  add_to_load(night, 2, -0.3 * units::mg);
  expect_right_after_all(night);
}

TEST(Fingerprints, ADamagedFirstReadingIsOverruledByTheOperator) {
  Night night(four_cycles());
  night.at_command("S", 2, [&] { night.lab.balance().disturb(4 * units::mg); });
  expect_right_after_all(night);
  ASSERT_EQ(night.requests.size(), 1U);
  EXPECT_THAT(night.requests[0].text, HasSubstr("position 2 (X) reads 4 mg less than before"));
  EXPECT_EQ(findings_in(night.result(), "load-changed").size(), 1U);
}

TEST(Fingerprints, AWeightThatSettlesIsNoFault) {
  // X is first read after 80 s, when 0.234 mg are left.
  Night night(four_cycles() + "  warmth: {X: -250 µg}\n  warmth_time: 20 min\nstart_delay: 3 h\n");
  expect_right_after_all(night);
  const Result result = night.result();
  EXPECT_THAT(result.run->progress.voided(), IsEmpty());
  EXPECT_THAT(findings_in(result, "load-changed"), IsEmpty());
  EXPECT_THAT(findings_in(result, "load-settled").at(0).text, HasSubstr("(X) reads 0.23 mg more"));
}

TEST(Fingerprints, ASteadyBalanceWithACoarseDigitIsNoFault) {
  Night night(replaced(replaced(four_cycles(), "1 µg", "10 mg"), "0.3 mg\n", "0 mg\n"));
  ASSERT_EQ(night.see_through().state, RunState::finished) << night.log.text;
  EXPECT_EQ(night.count("(SELECT DISTINCT value_mg FROM readings WHERE value_mg IS NOT NULL)"), 1);
  EXPECT_EQ(night.count("events WHERE kind IN ('void', 'note')"), 0);
}

TEST(Fingerprints, AnInterchangeThatTheOperatorHasNotMadeIsAskedForAgain) {
  Night night(four_cycles() + "interchange: true\n");
  night.slip = [&](Request& request) {
    if (night.requests.size() == 1) request.wanted = *night.scheme.procedure.loading;
  };
  expect_right_after_all(night);
  ASSERT_EQ(night.requests.size(), 2U);
  EXPECT_THAT(night.requests[1].text, testing::StartsWith("wrong load"));
}

TEST(Fingerprints, AWrongWeightByHandCostsOneCycle) {
  Night night(three_kilograms_by_hand());
  night.slip = [&](Request& request) {
    if (night.requests.size() == 6) request.wanted[0].weights = {2};
  };
  expect_right_after_all(night);
  EXPECT_EQ(night.result().run->progress.voided().size(), 1U);
}

TEST(SpareCycles, ExposeAKnockAmongThreeCyclesAndNeverCount) {
  // Two other cycles give one degree of freedom, and Student's limit is then 6366.
  std::string yaml =
      replaced(three_kilograms(), "  - {a: [R], b: [Y]}\n  - {a: [X], b: [Y]}\n", "");
  Night night(replaced(replaced(yaml, ", 3: [Y]", ""), "cycles: 2", "cycles: 3"));
  night.at_command("S", 2 + 4 + 2, [&] { night.lab.balance().disturb(20 * units::ug); });
  expect_right_after_all(night);
  EXPECT_GT(night.count("readings WHERE purpose = 'spare cycle'"), 0);
  EXPECT_EQ(night.count("events WHERE kind = 'void' AND cycle = 2"), 1);
}

}  // namespace
}  // namespace borda::test
