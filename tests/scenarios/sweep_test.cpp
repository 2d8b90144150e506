// Every kind of fault at every moment of a short run.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/mishaps.h"
#include "tests/support/random_night.h"

namespace borda::test {
namespace {

using namespace std::chrono_literals;

#ifdef __SANITIZE_ADDRESS__
constexpr int stride = 13;  // The plain build visits every moment.
#else
constexpr int stride = 1;
#endif

/// The simulated balance has no noise, so all that remains is its rounding to 1 µg.
constexpr Mass rounding = 1 * units::ug;

void expect_the_truth(Night& night, std::size_t most_voided) {
  const Outcome outcome = night.see_through();
  ASSERT_EQ(outcome.state, RunState::finished) << night.log.text;
  const Result result = night.result();
  ASSERT_LE(night.worst_error(result).in(units::ug), rounding.in(units::ug)) << night.log.text;
  ASSERT_EQ(night.flaws(), "") << night.log.text;
  ASSERT_LE(result.run->progress.voided().size(), most_voided) << night.log.text;
  ASSERT_FALSE(night.lab.balance().loaded());
}

class FaultSweep : public testing::TestWithParam<Mishap> {};

TEST_P(FaultSweep, AtEveryCommandCostsAtMostOneCycle) {
  for (int nth = 1;; nth += stride) {
    Night night;
    int seen = 0;
    const auto count = night.cables.on_command;
    night.cables.on_command = [&](const std::string& address, const std::string& command) {
      count(address, command);
      if (++seen == nth) GetParam().strike(night, night.cables.at(address));
    };
    ASSERT_NO_FATAL_FAILURE(expect_the_truth(night, 1)) << "at command " << nth;
    if (seen >= nth) continue;
    EXPECT_GT(nth, 27 * 5) << "27 readings take five commands each";
    break;
  }
}

INSTANTIATE_TEST_SUITE_P(, FaultSweep,
                         testing::ValuesIn(passing_mishaps().begin(), passing_mishaps().end()),
                         [](const auto& test) { return test.param.name; });

struct Procedure {
  const char* name;
  std::string yaml;
  bool power_cut = false;
};

std::string all_at_once(const std::string& cycle) {
  const std::string yaml = replaced(three_kilograms(), "ABBA\ncycles: 2", cycle + "\ncycles: 3");
  return replaced(yaml, "{a: [R], b: [X]}\n  - {a: [R], b: [Y]}\n  - {a: [X], b: [Y]}",
                  "{loads: [R, X, Y]}");
}

class CrashSweep : public testing::TestWithParam<Procedure> {};

TEST_P(CrashSweep, AtEveryStepLosesNothingCommitted) {
  // Each step takes several turns of the loop. An odd stride meets each kind of turn.
  const int step = stride * (GetParam().power_cut ? 7 : 3);
  for (int nth = 1;; nth += step) {
    Night night(GetParam().yaml, GetParam().power_cut);
    int turns = 0;
    night.each_turn = [&] {
      if (++turns != nth) return;
      GetParam().power_cut ? night.cut_power() : night.kill();
      // Unannounced, so that a cycle spliced across the gap would be far off.
      night.after(1s, [&] { night.lab.balance().restart(0.4 * units::mg); });
    };
    ASSERT_NO_FATAL_FAILURE(expect_the_truth(night, 1)) << "at turn " << nth;
    if (turns >= nth) continue;
    EXPECT_GT(nth, 100);
    break;
  }
}

INSTANTIATE_TEST_SUITE_P(
    , CrashSweep,
    testing::Values(
        Procedure{"Abba", three_kilograms()},
        Procedure{"Aba", replaced(three_kilograms(), "ABBA", "ABA")},
        Procedure{"Rtr", replaced(three_kilograms(), "ABBA\ncycles: 2", "RTR\ncycles: 3")},
        Procedure{"Circular", all_at_once("circular")},
        Procedure{"OneToMany", all_at_once("AB1...BnA")},
        Procedure{"DoubleSubstitution",
                  replaced(replaced(three_kilograms_by_hand(), "ABBA",
                                    "double-substitution\nsensitivity_weight: s"),
                           "  weights:\n",
                           "  weights:\n    - {id: s, nominal: 50 mg, mass: 50.02 mg}\n")},
        Procedure{"ByHand", three_kilograms_by_hand()},
        Procedure{"SeveralLoadings",
                  replaced(replaced(three_kilograms(), "positions: 4", "positions: 2"),
                           "loading: {1: [R], 2: [X], 3: [Y]}",
                           "centring: 1\nstart_delay: 5 min\nadjust_every: 1 h")},
        Procedure{"PowerCut", three_kilograms(), true}),
    [](const auto& test) { return test.param.name; });

TEST(PowerCut, WouldLoseReadingsWithoutFullSynchronisation) {
  Disk disk;
  disk.remembers = true;
  const Folder folder;
  const auto rows_after_cut = [&](const char* mode) {
    const std::string path = folder / mode;
    Store store(path, Store::Access::write);
    store.connection().script(fmt::format("PRAGMA synchronous = {}", mode));
    store.create_runs({}, {});
    for (const auto& [file, bytes] : std::map(disk.after_power_cut())) {
      if (file.starts_with(path)) write_file(replaced(file, mode, fmt::format("{}2", mode)), bytes);
    }
    return Store(path + "2", Store::Access::write).last_id();
  };
  EXPECT_EQ(rows_after_cut("FULL"), 1);
  EXPECT_EQ(rows_after_cut("NORMAL"), 0);
}

class RandomNights : public testing::TestWithParam<int> {};

TEST_P(RandomNights, NeverEndInASilentlyWrongResult) {
  for (int seed = GetParam(); seed < GetParam() + 20; seed += stride) {
    const RandomNight night = random_night(static_cast<std::uint64_t>(seed), true);
    EXPECT_FALSE(night.faults.empty());
    EXPECT_FALSE(night.is_silently_wrong()) << "seed " << seed;
    EXPECT_EQ(night.flaws, "") << "seed " << seed;
  }
}

TEST_P(RandomNights, ThatAreSoundNeedNobody) {
  for (int seed = GetParam(); seed < GetParam() + 20; seed += stride) {
    const RandomNight night = random_night(static_cast<std::uint64_t>(seed), false);
    ASSERT_TRUE(night.finished && night.stops.empty() && !night.suspended) << night.log;
    EXPECT_LE(night.error, night.limit) << "seed " << seed;
  }
}

INSTANTIATE_TEST_SUITE_P(, RandomNights, testing::Values(1, 21, 41));

}  // namespace
}  // namespace borda::test
