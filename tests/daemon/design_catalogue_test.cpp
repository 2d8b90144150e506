#include "daemon/input/design_catalogue.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/files.h"
#include "tests/support/schemes.h"

namespace borda::test {
namespace {

/// A design whose differences are all zero, with a process of the given standard deviations.
std::string named_scheme(const std::string& name, const std::string& references,
                         const char* process) {
  const std::vector<NamedDesign> designs = design_catalogue(4);
  const NamedDesign& design = *std::ranges::find(designs, name, &NamedDesign::name);
  std::string yaml =
      fmt::format("lab:\n  comparators: {{c: {{process: {{{}}}}}}}\n  weights:\n", process);
  std::string ids;
  for (std::size_t i = 0; i < design.nominals.size(); ++i) {
    yaml += fmt::format("    - {{id: w{0}, nominal: {1} kg, mass: {1} kg}}\n", i + 1,
                        design.nominals[i]);
    ids += fmt::format("{}w{}", i > 0 ? ", " : "", i + 1);
  }
  yaml += fmt::format(
      "method: design\ncomparator: c\ncorrections: none\nestimator: lagrange\n"
      "design: {}\nweights: [{}]\nreferences: [{}]\ncomparisons:\n",
      name, ids, references);
  for (std::size_t i = 0; i < design.rows.size(); ++i) yaml += "  - {difference: 0 mg}\n";
  return yaml;
}

double line_mg(const WeightResult& weight, Source source) {
  const auto found = std::ranges::find(weight.mass->budget, source, &BudgetLine::source);
  return found == weight.mass->budget.end() ? 0 : found->u.in(units::mg);
}

constexpr const char* unit_process = "within_sd: 1 mg, between_sd: 1 mg";

TEST(Catalogue, GivesNistsFactors) {
  // NIST/SEMATECH e-Handbook, 2.3.4.1; for C.8 and C.10, the factors behind the Mass Code's
  // reports.
  struct Factors {
    const char* design;
    const char* references;
    std::vector<double> k1;
    std::vector<double> k2;
  };
  const std::vector<Factors> published{
      {"A.1.1", "w1", {0, .8165, .8165}, {0, 1.4142, 1.4142}},
      {"A.1.2", "w1, w2", {.3536, .3536, .6124, .6124}, {.7071, .7071, 1.2247, 1.2247}},
      {"all-pairs", "w1", {0, .7071, .7071, .7071}, {0, 1.4142, 1.4142, 1.4142}},
      {"A.1.4",
       "w1, w2",
       {.3162, .3162, .5477, .5477, .5477},
       {.7071, .7071, 1.2247, 1.2247, 1.2247}},
      {"C.2",
       "w1, w2, w3",
       {.2331, .2985, .2638, .3551, .3551, .3551},
       {.8660, .8185, .8485, 1.0149, 1.0149, 1.0149}},
      {"C.8", "w1, w2, w3, w4", {.5, .3805, .3805, .3786, .4583}, {1, .8718, .8718, .9165, 1.0198}},
      {"C.8", "w5", {2.4495, .9512, .9512, .5774, 0}, {5.0990, 2.2361, 2.2361, 1.4142, 0}},
      {"C.10",
       "w1, w2, w3, w4",
       {.3273, .3854, .3854, .4326, .4645, .4645},
       {1, .8718, .8718, .9165, 1.0198, 1.0198}}};
  for (const auto& [design, references, k1, k2] : published) {
    const Result result = solved(named_scheme(design, references, unit_process));
    ASSERT_EQ(result.weights.size(), k1.size());
    for (std::size_t i = 0; i < k1.size(); ++i) {
      EXPECT_NEAR(line_mg(result.weights[i], Source::repeatability), k1[i], 5e-5)
          << design << " " << i;
      EXPECT_NEAR(line_mg(result.weights[i], Source::between_runs), k2[i], 5e-5)
          << design << " " << i;
    }
  }
}

TEST(Catalogue, EveryDesignBalancesAndDeterminesItsWeights) {
  for (const NamedDesign& design : design_catalogue(4)) {
    EXPECT_EQ(remarks_on(named_scheme(design.name, "w1", unit_process)), "") << design.name;
  }
}

TEST(Catalogue, TheDifferenceOfTwoReferencesCanBeTheCheck) {
  std::string yaml = named_scheme("A.1.2", "w1, w2", unit_process) +
                     "combinations: {gap: {a: [w1], b: [w2], mass: -3.5 mg}}\nchecks: [gap]\n";
  const Result result = solved(yaml);
  const WeightResult& gap = weight_in(result, "gap");
  EXPECT_NEAR(line_mg(gap, Source::repeatability), 0.7071, 5e-5);
  EXPECT_NEAR(line_mg(gap, Source::between_runs), 1.4142, 5e-5);
  EXPECT_NEAR(gap.agreement.t->value, 3.5 / std::sqrt(2.5), 1e-9);
  EXPECT_THAT(result.findings.texts(Severity::failure),
              testing::Contains("gap disagrees with its accepted value: t = 2.21."));
}

TEST(Catalogue, SaysWhichComparisonCannotBeChecked) {
  EXPECT_THAT(
      solved(named_scheme("C.8", "w1, w2, w3, w4", unit_process)).findings.texts(Severity::note),
      testing::Contains(testing::HasSubstr("cannot check comparison 1,")));
}

TEST(Catalogue, WeightsInTheWrongOrderAreRefused) {
  const std::string yaml = named_scheme("C.8", "w5", unit_process);
  EXPECT_THAT(remarks_on(replaced(yaml, "[w1, w2,", "[w2, w1,")),
              testing::HasSubstr("in the ratio 5 : 2 : 2 : 1 : 1, and these are 2 kg, 5 kg"));
  EXPECT_THAT(remarks_on(replaced(yaml, "  - {difference: 0 mg}\n", "")),
              testing::HasSubstr("the design has 7 comparisons, and 6 are listed"));
}

}  // namespace
}  // namespace borda::test
