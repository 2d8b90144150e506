#pragma once

#include <optional>
#include <vector>

#include "core/solve.h"
#include "core/statistics.h"

/// Whether comparisons agree with each other, and references with the comparisons. risks.h has how
/// often each test fails sound work.
namespace borda {

/// Rows of which one is most likely at fault. The design cannot tell them apart.
struct Suspects {
  std::vector<std::size_t> rows;  ///< Of the problem's observations.
  Mass size;                      ///< By how much the first differs from what the others give.
};

/// Of the comparisons of one part by themselves, or of what parts that share weights add to that.
struct FitTests {
  std::optional<std::size_t> part;
  int dof = 0;
  std::optional<Mass> sd;  ///< Of a part's residuals.
  /// The residuals' variance over the accepted one, against its upper 5 % point. Only where every
  /// comparison has an accepted standard deviation.
  std::optional<Statistic<double>> f;
  /// χ²/dof, where there is no F. Where the repeatability comes from the readings, its limit leaves
  /// room for a scatter between comparisons of five times that.
  std::optional<Statistic<double>> misfit;
  /// Baarda's w of the worst row. Where the repeatability comes from the readings, the row must
  /// also stand out from the scatter of the others.
  std::optional<Statistic<double>> blunder;
  Suspects suspects;
  /// The worst row is beyond its stated uncertainty, and without it the others are within theirs.
  bool one_row_explains = false;

  [[nodiscard]] bool passed() const;
};

/// One for each part, and then one between the parts if they have spare rows together.
[[nodiscard]] std::vector<FitTests> test_fits(const Problem& problem, const Solution& solution);

/// The known masses that agree least with the comparisons and with each other.
struct ReferenceTest {
  std::vector<std::string> names;
  Mass size;
  Statistic<double> score;     ///< That, over its standard uncertainty with all covariances.
  bool explains_best = false;  ///< No comparison has a higher score.
};

/// It is the same under both estimators. Nothing if the comparisons link no two known masses.
[[nodiscard]] std::optional<ReferenceTest> test_references(const Problem& problem);

}  // namespace borda
