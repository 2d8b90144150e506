#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/settling.h"

/// The least squares of the model in settling.h, for one time constant.
namespace borda {

struct DecayFit {
  std::optional<Duration> time_constant;  ///< Nothing for the model without a drift.
  std::vector<Mass> amplitudes;           ///< Of each load, at the first look.
  /// Of each look: the weighted squares of its residuals within its series, in mg².
  std::vector<double> misfits_mg2;
  double squares_mg2 = 0;  ///< Of all residuals, for readings of unit weight.
  /// The same, times a penalty for the variance that the placements have needed. Its logarithm is
  /// the likelihood, so it compares fits that allow for different placements.
  double cost_mg2 = 0;
  int dof = 0;

  [[nodiscard]] Mass noise() const;
  /// What the drift adds to a load, this long after the first look.
  [[nodiscard]] Mass apparent(std::size_t load, Duration after) const;
};

/// `noise` says how far the stated volumes count against the looks. Without it they are exact.
[[nodiscard]] DecayFit fit_decay(const Watch& watch, std::optional<Duration> time_constant,
                                 std::optional<Mass> noise);

}  // namespace borda
