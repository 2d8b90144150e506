#include "daemon/plan/stored_plan.h"

#include <gmock/gmock.h>

#include "daemon/archive/stored_run.h"
#include "tests/support/files.h"
#include "tests/support/schemes.h"

namespace borda::test {
namespace {

/// Where the plan of `now` leaves that of `then`.
std::optional<std::size_t> change_between(const Scheme& then, const Scheme& now) {
  return first_change(canonical_form(make_plan(then), then), make_plan(now), now);
}

TEST(StoredPlan, DoesNotDependOnWording) {
  const Scheme then = scheme_from(example("assessment.yaml"));
  Scheme now = then;
  for (Sequence& test : now.sequences) test.title = "in other words";
  EXPECT_EQ(change_between(then, now), std::nullopt);
}

// The stages of three_kilograms are a load check, two cycles of each comparison, and the finish.
TEST(StoredPlan, NamesTheFirstStageThatWouldBeDoneOtherwise) {
  const auto with = [](std::string_view from, std::string_view to) {
    return change_between(scheme_from(three_kilograms()),
                          scheme_from(replaced(three_kilograms(), from, to)));
  };
  EXPECT_EQ(with("resolution: 1 µg", "resolution: 2 µg"), std::nullopt);
  EXPECT_EQ(with("settle: 30 s", "settle: 30.001 s"), 0U);  // In words, both are "30 s".
  EXPECT_EQ(with("3: [Y]", "4: [Y]"), 0U);
  EXPECT_EQ(with("cycle: ABBA", "cycle: ABA"), 1U);
  EXPECT_EQ(with("cycles: 2", "cycles: 3"), 3U);
  EXPECT_EQ(with("{a: [X], b: [Y]}", "{a: [Y], b: [X]}"), 5U);
}

TEST(StoredPlan, OfEveryRunOfTheFirstReleaseIsStillThePlan) {
  const Folder folder;
  write_file(folder / "borda.db", read_file(project_file("tests/released/0.1.0/borda.db")));
  Store store(folder / "borda.db", Store::Access::read);
  int plans = 0;
  for (const RunInfo& run : store.latest(100)) {
    std::optional<StoredPlan> stored;
    store.read(run.id, [&](const Entry& entry, std::string_view /*hash*/) {
      if (entry.kind == EntryKind::plan) stored = {entry.label, entry.text};
    });
    if (!stored) continue;
    ++plans;
    Scheme scheme = read_stored_scheme(store.snapshot(run.id), run.header).scheme;
    for (Sequence& test : scheme.sequences) test.title = "in other words";
    Plan plan = make_plan(scheme);
    EXPECT_EQ(first_change(*stored, plan, scheme), std::nullopt) << "run " << run.id;

    // Each stage is held against its own line, and against no other.
    for (std::size_t index = 0; index + 1 < plan.stages.size(); ++index) {
      std::swap(plan.stages[index], plan.stages[index + 1]);
      EXPECT_EQ(first_change(*stored, plan, scheme), index) << "run " << run.id;
      std::swap(plan.stages[index], plan.stages[index + 1]);
    }
    plan.stages.pop_back();
    EXPECT_EQ(first_change(*stored, plan, scheme), plan.stages.size()) << "run " << run.id;
  }
  EXPECT_EQ(plans, 7);
}

}  // namespace
}  // namespace borda::test
