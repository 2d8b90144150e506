#pragma once

#include <optional>
#include <span>

#include "core/quantity.h"

namespace borda {

/// A statistic that passes while its magnitude is within its limit.
template <class T>
struct Statistic {
  T value;
  T limit;
  [[nodiscard]] bool passed() const { return value <= limit && -value <= limit; }
};

struct Sample {
  Mass mean;
  Mass sd;  ///< Of one value. Zero if there is only one.
  int dof = 0;
};

[[nodiscard]] Sample describe_sample(std::span<const Mass> values);

/// The value that s²/σ² stays below with the given probability: F(p, dof, other) where σ is itself
/// an estimate with `other_dof` degrees of freedom, and χ²(p, dof)/dof where it is known.
[[nodiscard]] double variance_ratio_limit(double probability, int dof,
                                          std::optional<double> other_dof = std::nullopt);

/// The factor k for which |t| < k has the given probability, by Student's distribution, or without
/// `dof` by the normal one.
[[nodiscard]] double student_factor(double probability, std::optional<double> dof);

/// 0 up to `from`, 1 beyond `to`, and linear between. It takes the place of a threshold, so that no
/// small change of the input makes a result jump.
[[nodiscard]] double ramp(double value, double from, double to);

}  // namespace borda
