#pragma once

#include <optional>
#include <vector>

#include "core/fit_tests.h"

namespace borda {

/// Result minus known value, over twice the root sum of squares of their standard uncertainties
/// (RealMass manual, equation 77). Nothing if both are exact.
[[nodiscard]] std::optional<Statistic<double>> normalised_error(Uncertain<Mass> found,
                                                                Uncertain<Mass> known);

/// How a result stands to a value that was known before.
struct Agreement {
  /// For references and checks, with RealMass's limit of 1. In conventional mass where that is what
  /// the certificate states.
  std::optional<Statistic<double>> en;
  std::optional<double> en_dof;  ///< Of its denominator, unless that is known well.
  /// For a check with an accepted value (one stated without uncertainty) in a part with an accepted
  /// process: the same deviation over the Type A uncertainty (NIST/SEMATECH e-Handbook, 2.3.3.3.4).
  /// Of several parts that find it, it is that of the worst.
  std::optional<Statistic<double>> t;
  std::optional<std::size_t> part;  ///< That t is of, or else the first that weighs it.

  /// The En beyond which it fails, as one of `count` checks.
  [[nodiscard]] double failing_en(std::size_t count) const;
};

/// With En alone. `known` is a deviation from nominal, like `found`.
[[nodiscard]] Agreement agreement_of(const Assessed& found, Uncertain<Mass> known);

struct Judgement {
  std::vector<Agreement> weights;
  std::vector<Agreement> combinations;
  std::vector<FitTests> fits;
  std::optional<ReferenceTest> references;

  /// RealMass's rule: against twice the root sum of squares of repeatability, resolution and any
  /// added uncertainty (equations 75 and 76), and of the observation's `weather_u`.
  std::vector<Statistic<Mass>> residuals;
  /// F of all parts together. It decides nothing.
  std::optional<Statistic<double>> f;
  /// √(χ²/dof): about 1 if the observations scatter as their stated uncertainties say.
  std::optional<double> birge_ratio;
};

[[nodiscard]] Judgement judge(const Problem& problem, const Solution& solution);

}  // namespace borda
