#include <fmt/format.h>
#include <gmock/gmock.h>

#include "daemon/input/design_catalogue.h"
#include "daemon/optimisation/designer.h"
#include "tests/support/files.h"
#include "tests/support/schemes.h"

namespace borda::test {
namespace {

Scheme decade(const std::string& from = "cycle:", const std::string& to = "cycle:") {
  Scheme scheme = scheme_from(replaced(example("target.yaml"), from, to), Purpose::design);
  scheme.usual_comparison.cycles = 6;
  return scheme;
}

TEST(Designer, ReachesTheOptimaThatEnumerationGives) {
  for (const auto& [count, least] :
       std::map<int, double>{{8, 42.528}, {10, 33.103}, {12, 26.000}, {14, 22.429}}) {
    const DesignAnswer answer =
        choose_design(decade(), {.comparisons = count, .rivals = design_catalogue(6)});
    EXPECT_NEAR(answer.best.criterion, least, 5e-4);
    EXPECT_TRUE(answer.exact);
    EXPECT_EQ(std::ssize(answer.best.comparisons), count);
    EXPECT_EQ(answer.feasible.size(), 10U);
    EXPECT_NEAR(std::ranges::find(answer.others, "NMi", &RatedDesign::name)->criterion, 49.083,
                5e-4);
  }
}

TEST(Designer, KeepsToWhatIsAsked) {
  EXPECT_EQ(choose_design(decade(), {.comparisons = 8, .checked = true}).best.unchecked, 0);
  EXPECT_LE(choose_design(decade(), {.comparisons = 10, .most_loadings = 4}).best.loadings, 4);
  const DesignAnswer timed = choose_design(decade(), {.time = std::chrono::hours(6)});
  EXPECT_THAT(in_seconds(*timed.duration) / 3600, testing::AllOf(testing::Le(6), testing::Gt(5.6)));
  EXPECT_THROW(std::ignore = choose_design(decade(), {.comparisons = 4}), NoDesign);
  EXPECT_THROW(std::ignore = choose_design(decade(), {.comparisons = 10, .most_weights = 3}),
               NoDesign);
  EXPECT_THROW(std::ignore = choose_design(decade("1011 g", "510 g"), {.comparisons = 10}),
               NoDesign);
}

TEST(Designer, AHeavyLoadsOwnErrorsEarnItMoreComparisons) {
  const auto of_a_kilogram = [](const Scheme& scheme) {
    return std::ranges::count_if(choose_design(scheme, {.comparisons = 12}).best.comparisons,
                                 [](const Comparison& one) { return one.a.holds(0); });
  };
  EXPECT_GT(of_a_kilogram(decade("0.3e-6 /m", "0.3e-6 /m, height_u: 10 mm")),
            of_a_kilogram(decade()));
}

}  // namespace

}  // namespace borda::test
