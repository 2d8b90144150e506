#include "daemon/plan/plan.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "daemon/cli/commands.h"
#include "daemon/plan/wording.h"
#include "tests/support/night.h"

namespace borda::test {
namespace {

using namespace std::chrono_literals;

TEST(Plan, ListsItsSteps) {
  std::string yaml = replaced(three_kilograms(), "cycle: ABBA", "cycle: RTR\ncentring: 1");
  yaml = replaced(yaml, "  - {a: [R], b: [Y]}\n  - {a: [X], b: [Y]}\n", "start_delay: 1 h\n");
  const Scheme scheme = scheme_from(replaced(yaml, ", 3: [Y]", ""));
  const std::string r = "place R from position 1; settle 30 s";
  const std::string x = "place X from position 2; settle 30 s";
  EXPECT_EQ(list_steps(make_plan(scheme), scheme),
            fmt::format("loading 1/1, load check: {0}; read; {1}; read; empty the pan\n"
                        "loading 1/1, centring: {0}; empty the pan\n"
                        "loading 1/1, centring: {1}; empty the pan\n"
                        "loading 1/1, delay: wait 1 h\n"
                        "comparison 1/1 R − X, cycle 1/2: {0}; read A; {1}; read B; {0}; read A\n"
                        "comparison 1/1 R − X, cycle 2/2: {1}; read B; {0}; read A\n"
                        "finish: empty the pan\n",
                        r, x));
}

TEST(Plan, DurationAddsUpMovesSettlingAndReadings) {
  const Scheme scheme =
      scheme_from(replaced(three_kilograms(), "positions: 4", "positions: 4, move_time: 9 s"));
  Workload all;
  for (const Stage& stage : make_plan(scheme).stages) all.add(stage);
  EXPECT_EQ(all.duration(assumed_pace(scheme)), (3 + 3 * 2 * 4) * (9s + 30s + 1s));
}

TEST(Loadings, TheDecadeTakesFiveAndNoWeightIsInTwoPlaces) {
  // Comparisons 2, 5, 6, 8 and 10 hold the same weights in different loads, or would need more
  // than four positions, so that no fewer will do.
  Sources sources = Sources::from_disk(project_file("config/decade.yaml"));
  const Scheme scheme = read_scheme(sources, Purpose::measure).scheme;
  const std::vector<LoadingGroup> groups = work_out_loadings(scheme);
  EXPECT_EQ(groups.size(), 5U);
  std::multiset<std::size_t> measured;
  for (const LoadingGroup& group : groups) {
    std::set<WeightIndex> placed;
    for (const auto& [position, load] : group.loading) {
      EXPECT_LE(position, 4);
      for (const WeightIndex weight : load.weights) EXPECT_TRUE(placed.insert(weight).second);
    }
    for (const std::size_t index : group.comparisons) {
      measured.insert(index);
      EXPECT_NE(position_of(scheme.comparisons[index].a, group.loading), 0);
      EXPECT_NE(position_of(scheme.comparisons[index].b, group.loading), 0);
    }
  }
  EXPECT_THAT(measured, testing::ElementsAre(0, 1, 2, 3, 4, 5, 6, 7, 8, 9));
}

TEST(Loadings, StatedPositionsAreKept) {
  const std::string yaml = replaced(three_kilograms(), "loading: {1: [R], 2: [X], 3: [Y]}\n", "");
  const Scheme scheme = scheme_from(replaced(yaml, "b: [X]}", "b: [X], positions: [4, 2]}"));
  const std::vector<LoadingGroup> groups = work_out_loadings(scheme);
  ASSERT_EQ(groups.size(), 1U);
  EXPECT_EQ(position_of(scheme.comparisons[0].a, groups[0].loading), 4);
  EXPECT_EQ(position_of(scheme.comparisons[0].b, groups[0].loading), 2);
}

}  // namespace
}  // namespace borda::test
