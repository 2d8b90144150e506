#pragma once

#include <optional>
#include <vector>

#include "core/solve.h"

namespace borda {

/// A statistic that passes while its magnitude is within its limit.
template <class T>
struct Statistic {
  T value;
  T limit;
  [[nodiscard]] bool passed() const { return value <= limit && -value <= limit; }
};

/// Result minus known value, over twice the root sum of squares of their standard uncertainties
/// (RealMass manual, equation 77). Nothing if both are exact.
[[nodiscard]] std::optional<Statistic<double>> normalised_error(Uncertain<Mass> found,
                                                                Uncertain<Mass> known);

/// How a result stands to a value that was known before.
struct Agreement {
  /// For references and checks. In conventional mass where that is what the certificate states.
  std::optional<Statistic<double>> en;
  /// For a check with an accepted value (one stated without uncertainty) on a comparator with an
  /// accepted process: the same deviation over the Type A uncertainty (NIST/SEMATECH e-Handbook,
  /// 2.3.3.3.4).
  std::optional<Statistic<double>> t;
};

struct Judgement {
  std::vector<Agreement> weights;
  std::vector<Agreement> combinations;
  /// Against twice the root sum of squares of repeatability, resolution and any added uncertainty
  /// (equations 75 and 76), and of the observation's `weather_u`.
  std::vector<Statistic<Mass>> residuals;
  /// The residuals' variance over the comparator's accepted one, against its upper 5 % point.
  /// Only where that accepted value is the repeatability of every observation.
  std::optional<Statistic<double>> f;
  /// √(χ²/dof): about 1 if the observations scatter as their uncertainties say.
  std::optional<double> birge_ratio;
  /// Where a residual or F has failed: the row of the design whose removal would mend most, and any
  /// others that the design cannot tell from it.
  std::vector<std::size_t> suspects;
};

[[nodiscard]] Judgement judge(const Problem& problem, const Solution& solution);

}  // namespace borda
