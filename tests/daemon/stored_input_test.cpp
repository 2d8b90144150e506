// The input of a stored run, under a later version whose checks and choices have changed.

#include <gmock/gmock.h>

#include "daemon/archive/stored_result.h"
#include "daemon/archive/stored_run.h"
#include "daemon/model/finding_kinds.h"
#include "tests/support/files.h"
#include "tests/support/schemes.h"

namespace borda::test {
namespace {

using testing::HasSubstr;

/// X is 0.5 mg heavier than R, and Y 0.2 mg lighter.
const std::string stored_scheme = R"(lab:
  comparators: {ax: {capacity: 1011 g}}
  weights:
    - {id: R, nominal: 1 kg, mass: {value: 1 kg + 0.3 mg, u: 0.02 mg}}
    - {id: X, nominal: 1 kg}
    - {id: Y, nominal: 1 kg}
method: design
comparator: ax
corrections: none
references: [R]
design: A.1.1
weights: [R, X, Y]
comparisons:
  - {difference: -0.5 mg, u: 0.01 mg}
  - {difference: 0.2 mg, u: 0.01 mg}
  - {difference: 0.7 mg, u: 0.01 mg}
)";

/// As if an earlier version had accepted it.
Result result_of_stored(const Snapshot& snapshot) {
  const Folder folder;
  Store store(folder / "borda.db", Store::Access::write);
  store.create_runs({.comparator_port = std::string(RunHeader::no_port)}, snapshot);
  return evaluate_stored(store, store.find(1).value());
}

TEST(StoredInput, ATableKeepsTheRulesByWhichItWasFirstRead) {
  const std::string yaml = stored_scheme.substr(0, stored_scheme.find("design: A.1.1"));
  Snapshot snapshot = snapshot_of(yaml + "comparisons: c.csv");
  snapshot.named["c.csv"] = {"c.csv",
                             "note,a,b,difference_mg,u_mg\n,X,R,0.5,1\n#2 again,X,R,0.7,1"};
  const Result of_0_1_0 = result_of_stored(snapshot);
  EXPECT_NEAR(correction_mg(of_0_1_0, "X"), 0.8, 1e-9);
  EXPECT_THAT(findings_in(of_0_1_0, "input-objection").at(0).text,
              HasSubstr("line 3, this row was left out"));

  Sources sources = Sources::from_snapshot(snapshot);
  std::ignore = read_scheme(sources, Purpose::solve);
  EXPECT_NEAR(correction_mg(result_of_stored(sources.snapshot()), "X"), 0.9, 1e-9);
}

TEST(StoredInput, ThatTodaysChecksRefuseIsSolvedWithAWarning) {
  EXPECT_FALSE(result_of_stored(snapshot_of(stored_scheme)).findings.has(Severity::warning));
  const std::vector<std::array<std::string, 3>> cases{
      {"capacity: 1011 g", "capacity: 500 g", "above the capacity"},
      {"method:", "monte_carlo: 500\nmethod:", "line 7, monte_carlo: 500 is out of range"},
      {"method:", "settle: 7 h\nmethod:", "settle: 7 h is out of range"},
      {"{id: X, nominal: 1 kg", "{id: X, nominal: 1 kg, volume: 30 cm3", "gives 'X' a density"},
      {"{difference: 0.7 mg", "{unit: mg, difference: 0.7 mg", "'unit' belongs to 'readings'"}};
  for (const auto& [from, to, cause] : cases) {
    const std::string yaml = replaced(stored_scheme, from, to);
    EXPECT_THROW(std::ignore = solved(yaml), InputError) << to;
    const Result result = result_of_stored(snapshot_of(yaml));
    EXPECT_NEAR(correction_mg(result, "X"), 0.8, 1e-9) << to;
    EXPECT_NEAR(correction_mg(result, "Y"), 0.1, 1e-9) << to;
    EXPECT_EQ(result.weights[1].trials.has_value(), to.starts_with("monte_carlo"));
    const Finding& first = result.findings.all().at(0);
    EXPECT_EQ(first.kind, finding::input_objection);
    EXPECT_THAT(first.text, HasSubstr(cause));
  }
}

TEST(StoredInput, ThatCannotBeUnderstoodGivesNoNumber) {
  for (const char* wrong : {"0.7 mh", "0.7 mg, b: [Z]", "0.7 mg, weigth: 2"}) {
    EXPECT_THROW(
        std::ignore = result_of_stored(snapshot_of(replaced(stored_scheme, "0.7 mg", wrong))),
        InputError)
        << wrong;
  }
}

TEST(StoredInput, KeepsItsDesignWhateverBecomesOfTheCatalogue) {
  Snapshot snapshot = stored_snapshot_of(stored_scheme);
  Choice& rows = snapshot.choices.at("design of part 1");
  EXPECT_EQ(rows, (Choice{{"+", "-", "."}, {"+", ".", "-"}, {".", "+", "-"}}));

  // A design of that time, which is gone. It has X and Y the other way round.
  snapshot.main.bytes = replaced(stored_scheme, "A.1.1", "withdrawn");
  rows = {{"+", ".", "-"}, {"+", "-", "."}, {".", "-", "+"}};
  EXPECT_NEAR(correction_mg(result_of_stored(snapshot), "Y"), 0.8, 1e-9);

  Sources fresh = Sources::from_snapshot(snapshot);
  EXPECT_THROW(std::ignore = read_scheme(fresh, Purpose::solve), InputError);
}

TEST(StoredInput, KeepsItsLoadTableAndItsLeastCycles) {
  Snapshot balance = stored_snapshot_of(example("microbalance-5g.yaml"));
  balance.choices.at("load table").push_back({"2*", "2", "1"});
  const Scheme with_table = read_stored_scheme(balance, {}).scheme;
  EXPECT_EQ(with_table.load_table.size(), 32U);
  EXPECT_EQ(name_of(with_table.load_table.back(), with_table.lab), "2* + 2 + 1");

  Snapshot target = stored_snapshot_of(example("target.yaml"));
  target.choices.at("least cycles").at(2) = {"17"};
  EXPECT_EQ(read_stored_scheme(target, {}).scheme.comparisons[2].cycles, 17);
}

}  // namespace
}  // namespace borda::test
