#include "core/cycle.h"

#include <gmock/gmock.h>

namespace borda {
namespace {

using namespace units;
using namespace std::chrono_literals;

Reduction reduced(const std::vector<double>& values, CycleKind kind, int drift = 1,
                  std::size_t loads = 2) {
  std::vector<Mass> readings;
  readings.reserve(values.size());
  for (const double value : values) readings.push_back(value * mg);
  return reduce(arrange_readings(readings, {kind, loads}).value(), {kind, loads}, drift);
}

TEST(Cycle, AbbaIsTheMeanOfItsCycles) {
  // (1 - 5 - 6 + 4)/2 = -3 and (2 - 4 - 4 + 2)/2 = -2.
  const Reduction result = reduced({1, 5, 6, 4, 2, 4, 4, 2}, CycleKind::abba);
  EXPECT_NEAR(result.differences[0].in(mg), -2.5, 1e-12);
  EXPECT_NEAR(result.scatter.sd.in(mg), std::sqrt(0.5), 1e-12);
  EXPECT_NEAR(result.variance_factors(0, 0), 0.5, 1e-12);
  EXPECT_EQ(result.scatter.dof, 1);
}

TEST(Cycle, AbaTakesTheMeanOfBothAs) {
  EXPECT_NEAR(reduced({1, 7, 3}, CycleKind::aba).differences[0].in(mg), -5, 1e-12);
}

TEST(Cycle, RtrAllowsForSharedReadings) {
  // Chander's thesis, figure 28. The plain mean of its differences is 0.124286.
  const Reduction result =
      reduced({0, .123, .002, .126, .003, .130, .005, .131, .006}, CycleKind::rtr);
  EXPECT_NEAR(result.differences[0].in(mg), -0.124300, 5e-7);
  EXPECT_NEAR(result.variance_factors(0, 0), 0.45, 1e-12);
  EXPECT_NEAR(result.scatter.sd.in(mg), 0.001135, 5e-7);
  EXPECT_EQ(result.scatter.dof, 6);
}

TEST(Cycle, CircularWeighingGivesSuttonAndClarksonsScatter) {
  // As given in the tests of MSL's Mass-Circular-Weighing.
  const std::vector<double> readings{22.1,   743.7,  3080.4, 4003.4, 18.3,   739.2,
                                     3075.5, 3998.2, 14.2,   734.7,  3071.6, 3994.8};
  const std::array sd{4.30300283, 0.39013124, 0.41644618, 0.29001600};
  for (int order = 0; order < 4; ++order) {
    EXPECT_NEAR(reduced(readings, CycleKind::circular, order, 4).scatter.sd.in(mg), sd.at(order),
                1e-7);
  }
  const Reduction quadratic = reduced(readings, CycleKind::circular, 2, 4);
  EXPECT_NEAR(quadratic.differences[1].in(mg), -2337.70520833, 1e-7);
  EXPECT_NEAR(std::sqrt(quadratic.variance_factors(1, 1)) * sd[2], 0.34201342, 1e-7);
}

TEST(Cycle, DriftCancelsWhenReadingsAreUnevenlySpaced) {
  Series series;
  const std::array times{0s, 40s, 65s, 170s};
  for (std::size_t i = 0; i < 4; ++i) {
    const std::size_t load = CyclePattern{}.order()[i].load;
    const double drift = 0.01 * in_seconds(times.at(i));
    series.push_back({{load}, 1 * kg + (drift + (load == 0 ? 0.25 : 0)) * mg, times.at(i)});
  }
  EXPECT_NEAR(reduce({&series, 1}, {CycleKind::abba}, 1).differences[0].in(mg), 0.25, 1e-9);
}

TEST(Cycle, IncompleteCyclesAreNotArranged) {
  EXPECT_FALSE(arrange_readings(std::vector<Mass>(6), {CycleKind::abba}));
  EXPECT_FALSE(arrange_readings(std::vector<Mass>(4), {CycleKind::rtr}));
}

TEST(Cycle, AScatterFarAboveTheOthersIsNotPooled) {
  const std::vector<PooledScatter> pooled = pool({{{1 * mg, 5}, {2 * mg, 5}, {20 * mg, 5}}});
  EXPECT_NEAR(pooled[0].sd.in(mg), std::sqrt(2.5), 1e-12);
  EXPECT_EQ(pooled[1].dof, 10);
  EXPECT_EQ(pooled[2].sd, 20 * mg);
}

TEST(Cycle, AScatterLeavesThePoolWithoutAJump) {
  Mass before = 1 * mg;
  for (int step = 0; step < 2000; ++step) {
    const Mass own = (1 + 0.002 * step) * mg;
    const Mass used = pool({{{1 * mg, 9}, {1 * mg, 9}, {own, 9}}})[2].sd;
    EXPECT_NEAR(used.in(before), 1, 0.01) << step;
    before = used;
  }
  EXPECT_NEAR(before.in(mg), 4.998, 1e-9);
}

}  // namespace
}  // namespace borda
