#include <gmock/gmock.h>

#include <random>

#include "core/design_search.h"

namespace borda::test {
namespace {

TEST(DesignSearch, AgreesWithTryingEveryDesign) {
  std::mt19937 random(3);
  for (int trial = 0; trial < 20; ++trial) {
    DesignSpace space{.prior = {3, 3}, .importance = {3, 3}};
    for (std::size_t i = 0; i < 3; ++i) space.importance(i, i) = 1 + random() % 9;
    for (int row = 0; row < 7; ++row)
      space.candidates.push_back({{random() % 2, 1.0 + random() % 3}, {2, random() % 7 - 3.5}});
    double least = 1e99;
    for (std::size_t code = 0; code < 7 * 7 * 7 * 7; ++code) {
      least = std::min(
          least, criterion_of(space, std::vector{code % 7, code / 7 % 7, code / 49 % 7, code / 343})
                     .value_or(1e99));
    }
    const auto found = find_design(space, 4);
    EXPECT_NEAR(found ? found->criterion : 1e99, least, 1e-9);
  }
}

}  // namespace

}  // namespace borda::test
