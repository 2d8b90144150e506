// Faults that last, and what must be true while they do. sweep_test.cpp has those that pass.

#include <gmock/gmock.h>

#include "tests/support/night.h"

namespace borda::test {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

class Faults : public testing::Test {
 public:
  void expect_resumable() {
    night.loop.run(sleep_for(night.loop, 24h));
    ASSERT_EQ(night.see_through().state, RunState::finished) << night.log.text;
    EXPECT_LE(night.worst_error(night.result()), 1 * units::ug);
    EXPECT_EQ(night.flaws(), "");
  }
  static std::string nothing(const std::string& /*bytes*/) { return ""; }

  Night night;
};

TEST_F(Faults, RetriesComeAtOnceThenWithBackOffAndEnd) {
  night.at_command("S", 9, [this] { night.bench_cable().unplug(10h); });
  const Outcome outcome = night.see_through();
  EXPECT_EQ(outcome.state, RunState::stuck);
  EXPECT_THAT(outcome.reason, HasSubstr("a load may still be on the pan"));
  // Twenty times the comparator's timeout of a minute, after some seven minutes of weighing.
  EXPECT_THAT(night.loop.now() - Instant{}, testing::AllOf(testing::Gt(25min), testing::Lt(30min)));
  EXPECT_THAT(night.notices, testing::ElementsAre(testing::Field(&Notice::alert, Alert::suspended),
                                                  testing::Field(&Notice::alert, Alert::failed)));
  expect_resumable();
}

TEST_F(Faults, AStuckMoveIsNeverRepeatedBlindly) {
  night.at_command("MOVE", 8, [this] {
    night.bench_cable().filter_commands(
        10h, [](const std::string& command) { return command.starts_with("MOVE") ? "" : command; });
  });
  EXPECT_EQ(night.see_through().state, RunState::stuck);
  int moves = 0;
  bool asked = true;
  for (const std::string& command : night.commands) {
    if (command == "STATUS") asked = true;
    if (!command.starts_with("MOVE")) continue;
    EXPECT_TRUE(std::exchange(asked, false));
    ++moves;
  }
  EXPECT_EQ(moves, 7 + 3);
  EXPECT_FALSE(night.lab.balance().loaded());
  expect_resumable();
}

TEST_F(Faults, NothingIsWeighedInStaleAir) {
  night.after(5min, [this] { night.station_cable().filter_replies(10h, nothing); });
  EXPECT_THAT(night.see_through().reason, HasSubstr("ptu: no reply"));
  EXPECT_EQ(night.count("readings WHERE purpose = 'cycle' AND NOT voided AND monotonic_s > 9 * 60"),
            0);
  EXPECT_FALSE(night.lab.balance().loaded());
  expect_resumable();
}

TEST_F(Faults, AFullDiskStopsTheWeighingAndIsToldWithoutIt) {
  night.at_command("S", 9, [this] { night.disk.full = true; });
  EXPECT_THAT(night.see_through().reason, HasSubstr("disk is full"));
  EXPECT_EQ(std::ranges::count(night.commands, "S"), 9);
  EXPECT_FALSE(night.lab.balance().loaded());
  EXPECT_EQ(night.notices.back().alert, Alert::failed);
  night.disk.full = false;
  expect_resumable();
}

TEST_F(Faults, AShortLockOfTheDatabaseCostsNoCycle) {
  night.at_command("S", 9, [this] { night.lock_database(3s); });
  night.see_through();
  EXPECT_TRUE(night.result().run->progress.voided().empty());
}

TEST_F(Faults, AUnitThatLosesDigitsIsRefused) {
  night.at_command("S", 9, [this] {
    night.bench_cable().filter_replies(10h, [](const std::string& line) {
      return line.starts_with("S S") ? std::string("S S 1.000000 kg\r\n") : line;
    });
  });
  EXPECT_THAT(night.see_through().reason, HasSubstr("Has its unit been changed?"));
  EXPECT_THAT(night.see_through().reason, HasSubstr("Has its unit been changed?")) << "resumed";
  expect_resumable();
}

TEST_F(Faults, AStrayLineIsRecordedButIsNoReading) {
  night.at_command("SINK", 6, [this] { night.bench_cable().inject("S S 1000.004000 g\r\n", 20s); });
  night.see_through();
  EXPECT_EQ(night.count("traffic WHERE raw = 'S S 1000.004000 g'"), 1);
  EXPECT_EQ(night.count("readings WHERE raw = 'S S 1000.004000 g'"), 0);
}

TEST_F(Faults, AStepOfTheClockIsRecordedAndDelaysNothing) {
  night.at_command("S", 9, [this] { night.loop.step_clock(-1h); });
  night.see_through();
  EXPECT_THAT(night.result().findings.texts(Severity::note),
              testing::Contains(HasSubstr("changed by -3600 s")));
  EXPECT_LT(night.loop.now() - Instant{}, 30min);
}

TEST_F(Faults, OneSlowMoveIsToldAndSlowsNoOther) {
  night.at_command("MOVE", 5, [this] { night.bench_cable().next_reply_delay = 50s; });
  night.see_through();
  const std::vector<Finding> found = findings_in(night.result(), "slow-move");
  ASSERT_EQ(found.size(), 1U);
  EXPECT_THAT(found[0].text, HasSubstr("took 60 s to move from position 1 to position 2"));
  // A turn of 10 s, a lowering of 5 s and 30 s of settling.
  EXPECT_EQ(night.count("(SELECT monotonic_s - lag(monotonic_s) OVER (ORDER BY seq) AS gap FROM "
                        "readings WHERE comparison = 1) WHERE gap > 46"),
            1);
}

TEST_F(Faults, OnlyALongGapBringsALoadCheckAndAPreCycle) {
  night.at_command("S", 9, [this] { night.kill(30s); });
  night.attend();
  night.at_command("S", 6, [this] { night.kill(2h); });
  night.attend();
  EXPECT_EQ(night.count("readings WHERE purpose IN ('load check', 'pre-cycle')"), 3);
  night.see_through();
  EXPECT_EQ(night.count("readings WHERE purpose = 'load check'"), 6);
  EXPECT_EQ(night.count("readings WHERE purpose = 'pre-cycle'"), 4);
}

TEST_F(Faults, WeightsTakenOffDuringAGapAreMissed) {
  night.at_command("S", 9, [this] { night.kill(2h); });
  night.attend();
  night.lab.fulfil({{{1, {{0}}}, {3, {{2}}}}, true});
  EXPECT_THAT(night.see_through().reason, HasSubstr("position 2 (X) is 1000 g too light"));
}

TEST_F(Faults, APauseDuringSettlingIsFollowedByTheFullTime) {
  night.at_command("SINK", 5, [this] { night.after(20s, [this] { night.halt(Halt::pause); }); });
  EXPECT_EQ(night.see_through().state, RunState::paused);
  EXPECT_FALSE(night.lab.balance().loaded());
  night.see_through();
  EXPECT_EQ(night.count("readings AS r WHERE value_mg IS NOT NULL AND monotonic_s - 30 < (SELECT "
                        "max(monotonic_s) FROM traffic WHERE raw = 'SINK' AND seq < r.seq)"),
            0);
}

TEST_F(Faults, AbortIsIdempotentAndRecorded) {
  night.at_command("S", 9, [this] { night.halt(Halt::abort); });
  night.at_command("LIFT", 2, [this] {
    night.halt(Halt::abort);
    night.halt(Halt::interrupt);
  });
  EXPECT_EQ(night.see_through().state, RunState::aborted);
  EXPECT_FALSE(night.lab.balance().loaded());
  EXPECT_EQ(night.count("events WHERE label = 'aborted'"), 1);
}

TEST_F(Faults, StatusGivesTheFinishDuringALongSettle) {
  Activity seen;
  night.at_command("SINK", 12,
                   [&] { night.after(20s, [&] { seen = night.session()->activity(); }); });
  night.see_through();
  EXPECT_EQ(seen.step, "settle 30 s");
  EXPECT_EQ(seen.cycles_done, 2);
  EXPECT_LT(std::chrono::abs(seen.finish.value() - night.loop.utc()), 2min);
}

TEST(Reboot, WithTheClockInThePastCountsAsALongGap) {
  Night night(three_kilograms(), true);
  night.at_command("S", 9, [&] { night.cut_power(); });
  night.attend();
  night.loop.step_clock(-48h);
  ASSERT_EQ(night.see_through().state, RunState::finished);
  EXPECT_EQ(night.count("readings WHERE purpose = 'pre-cycle'"), 4);
  EXPECT_LE(night.worst_error(night.result()), 1 * units::ug);
}

}  // namespace
}  // namespace borda::test
