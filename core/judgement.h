#pragma once

#include <optional>
#include <vector>

#include "core/problem.h"
#include "core/solve.h"

namespace borda {

/// A statistic that passes while its magnitude is within its limit.
template <class T>
struct Statistic {
  T value;
  T limit;
  [[nodiscard]] bool passed() const { return value <= limit && -value <= limit; }
};

struct WeightJudgement {
  /// For references and checks: result minus certified value, over twice the root sum of squares
  /// of their uncertainties (RealMass manual, equation 77). In conventional mass where that is
  /// what the certificate states.
  std::optional<Statistic<double>> en;
  /// For a check with an accepted value (one stated without uncertainty) on a comparator with an
  /// accepted process: the same deviation over the Type A uncertainty (NIST/SEMATECH e-Handbook,
  /// 2.3.3.3.4).
  std::optional<Statistic<double>> t;
};

struct Judgement {
  std::vector<WeightJudgement> weights;
  /// Against twice the root sum of squares of repeatability and resolution (equation 75).
  std::vector<Statistic<Mass>> residuals;
  /// The residuals' variance over the comparator's accepted one, against its upper 5 % point.
  /// Only where that accepted value is the repeatability of every observation.
  std::optional<Statistic<double>> f;
};

[[nodiscard]] Judgement judge(const Problem& problem, const Solution& solution);

}  // namespace borda
