#include "core/order_statistic.h"

#include <gmock/gmock.h>

#include <random>

namespace borda::test {
namespace {

TEST(OrderStatistic, IsWhatSortingGivesWhateverTheDistribution) {
  std::mt19937_64 random(7);
  const std::vector<std::function<double()>> draws{
      [&] { return std::normal_distribution<double>()(random); },
      [&] { return std::cauchy_distribution<double>()(random); },
      [&] { return static_cast<double>(random() % 40); },  // Many ties.
      [] { return 1.5; }};
  for (const auto& draw : draws) {
    for (const std::size_t count : {1U, 100U, 20'000U}) {
      std::vector<double> values(count);
      std::ranges::generate(values, draw);
      std::vector<double> sorted = values;
      std::ranges::sort(sorted);
      for (const std::size_t rank :
           {0UL, count / 44, count / 2, count - 1 - count / 44, count - 1}) {
        OrderStatistic statistic(rank, count);
        for (const double value : values) statistic.add(value);
        EXPECT_EQ(statistic.value(), sorted[rank]) << rank << " of " << count;
      }
    }
  }
}

TEST(OrderStatistic, KeepsAFewThousandOfTenMillion) {
  std::mt19937_64 random(7);
  OrderStatistic statistic(227'501, 10'000'000);
  std::size_t most = 0;
  for (int i = 0; i < 10'000'000; ++i) {
    statistic.add(static_cast<double>(random() >> 11U) * 0x1p-53);
    most = std::max(most, statistic.values_kept());
  }
  EXPECT_LE(most, 5800U);
  // The standard deviation of that quantile of a uniform variable is √(p (1 − p)/n) = 4.7e-5.
  EXPECT_NEAR(statistic.value(), 0.0227501, 2e-4);
}

}  // namespace
}  // namespace borda::test
