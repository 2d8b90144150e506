// The looks here are made up by formula, and not by the simulated laboratory.

#include "core/settling.h"

#include <gmock/gmock.h>

#include <cmath>
#include <functional>
#include <random>

namespace borda::test {
namespace {

using namespace std::chrono_literals;

/// 2 µg of noise, and a comparison of 24 ABBA cycles at 52 s a reading.
constexpr SettlingAim aim_of_a_night{0.204, {}, 52s};

/// Four loads, of which the third is off by `apparent_ug` of the hours, in a round every 260 s.
class MadeUpRounds {
 public:
  MadeUpRounds(std::function<double(double)> apparent_ug, std::uint64_t seed)
      : apparent_ug_(std::move(apparent_ug)), random_(seed) {}

  Look& add(std::size_t series = 0) {
    const Duration time = std::ssize(watch.looks) * 260s;
    Look& look = watch.looks.emplace_back(Look{.series = series, .time = time});
    const double zero = 100 * normal();
    for (std::size_t load = 0; load < 4; ++load) {
      const double own = 400.0 * static_cast<double>(load) + (load == 2 ? apparent_now() : 0);
      look.loads.push_back({load, (zero + own + 2 * normal()) * units::ug});
    }
    return look;
  }

  /// Adds rounds as the engine does, and gives the hours at which counting would begin.
  double hours_until_settled(std::size_t series = 0) {
    while (watch.looks.size() < 6) add(series);
    for (;; add(series)) {
      const auto drift = find_drift(watch, aim_of_a_night, Caution::before_counting);
      if (!drift || drift->over_at <= watch.looks.back().time || hours() > 24) return hours();
    }
  }

  double normal() { return std::normal_distribution<double>()(random_); }
  [[nodiscard]] double hours() const { return in_seconds(watch.looks.back().time) / 3600; }
  [[nodiscard]] double apparent_now() const { return apparent_ug_(hours()); }

  Watch watch{.volume_u = std::vector<Volume>(4)};

 private:
  std::function<double(double)> apparent_ug_;
  std::mt19937_64 random_;
};

TEST(Settling, SteadyLoadsAreSeldomWaitedFor) {
  int waited = 0;
  for (std::uint64_t seed = 1; seed <= 100; ++seed)
    waited += MadeUpRounds([](double) { return 0; }, seed).hours_until_settled() > 0.4 ? 1 : 0;
  // The risk is 5 %, and three standard deviations of that share are 6.5 %.
  EXPECT_LE(waited, 11);
}

TEST(Settling, AWarmWeightIsWaitedForAsLongAsItNeeds) {
  // A third of 0.41 µg may be left in the mean of 83 minutes. With τ = 30 min that is 0.41 µg at
  // their start, which 40 µg reach after 2.3 h.
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    MadeUpRounds rounds([](double hours) { return -40 * std::exp(-hours / 0.5); }, seed);
    EXPECT_THAT(rounds.hours_until_settled(), testing::AllOf(testing::Gt(1.9), testing::Lt(3.1)));
    const Drift drift = find_drift(rounds.watch, aim_of_a_night, Caution::before_counting).value();
    EXPECT_EQ(drift.load, 2U);
    EXPECT_NEAR(drift.so_far.in(units::ug), 40, 6);
  }
}

TEST(Settling, ASlowTailBehindAFastBeginningIsFoundInTheCycles) {
  // The tail is too flat for the rounds. It takes 2 h × ln 15 = 5.4 h to come down to the noise,
  // below which two hours of cycles cannot show it.
  MadeUpRounds rounds(
      [](double hours) { return -500 * std::exp(-hours / 0.12) - 30 * std::exp(-hours / 2); }, 1);
  double began = 0;
  for (std::size_t series = 0; series < 20; series += 2) {
    began = rounds.hours_until_settled(series);
    while (rounds.hours() < began + 2) rounds.add(series + 1);
    const auto drift = find_drift(rounds.watch, aim_of_a_night, Caution::before_voiding);
    if (!drift || in_seconds(drift->over_at) / 3600 <= began) break;
    rounds.add(series + 2);
  }
  EXPECT_THAT(began, testing::AllOf(testing::Gt(5.4), testing::Lt(12)));
}

TEST(Settling, AKnockNeitherHidesADriftNorMakesOne) {
  for (const double warmth_ug : {0.0, 60.0}) {
    MadeUpRounds rounds([=](double hours) { return warmth_ug * std::exp(-hours); }, 3);
    for (int round = 0; round < 8; ++round)
      rounds.add().loads[1].value += (round == 5 ? 300 : 0) * units::ug;
    EXPECT_EQ(find_drift(rounds.watch, aim_of_a_night, Caution::before_counting).has_value(),
              warmth_ug > 0);
  }
}

TEST(Settling, TheWeatherIsNoDriftIfTheVolumeIsUncertain) {
  // The volume is 1 cm³ off, and the air loses 0.02 kg/m³ in the 3 h.
  MadeUpRounds rounds([](double hours) { return 20 * hours / 3; }, 1);
  for (int round = 0; round < 42; ++round) {
    Look& look = rounds.add();
    look.air = (1.2 - 0.02 * rounds.hours() / 3) * units::kg_m3;
  }
  EXPECT_TRUE(find_drift(rounds.watch, aim_of_a_night, Caution::before_counting));
  rounds.watch.volume_u[2] = 1.1 * units::cm3;
  EXPECT_FALSE(find_drift(rounds.watch, aim_of_a_night, Caution::before_counting));
}

TEST(Settling, AScatterBetweenComparisonsIsNoGroundForVoiding) {
  int voided = 0;
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    MadeUpRounds rounds([](double) { return 0; }, seed);
    for (std::size_t series = 0; series < 4; ++series) {
      const std::array placements{rounds.normal(), rounds.normal(), rounds.normal(), 0.0};
      for (int cycle = 0; cycle < 6; ++cycle) {
        for (Look::Load& load : rounds.add(series).loads)
          load.value += 5 * placements.at(load.index) * units::ug;
      }
    }
    voided += find_drift(rounds.watch, aim_of_a_night, Caution::before_voiding) ? 1 : 0;
  }
  EXPECT_LE(voided, 1);
}

}  // namespace
}  // namespace borda::test
