#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "daemon/engine/inspection.h"
#include "daemon/model/finding.h"

/// Holds each load check and cycle against the fingerprints of its loads, and says what probably
/// happened if it does not fit. docs/watch.md states the rules.
namespace borda {

struct Recognition {
  std::string_view match;      ///< For the weighing's `done` entry.
  std::vector<int> disproved;  ///< The attempts of earlier cycles that it shows to be wrong.
  std::optional<Finding> remark;
};

/// Judges a weighing that has just ended. A cycle on an exchanger that does not fit is only
/// doubted, since a load check can tell more. Throws Implausible for any other weighing that does
/// not fit, unless settling explains it.
[[nodiscard]] Recognition recognise(const Scheme& scheme, const Plan& plan,
                                    const Progress& progress, const Sighting& now);

/// The cycle that has called for load checks, while they have not decided on it.
[[nodiscard]] const Sighting* doubted_cycle(const Progress& progress);

/// Whether all other cycles of the comparison came after a break that followed this one. If it lies
/// far from them, it may be the loads that have changed, and not the cycle that was disturbed.
[[nodiscard]] bool is_alone_before_a_break(const Progress& progress, std::size_t comparison,
                                           int attempt);

/// The attempts of the cycles since the loads last showed a difference, which are in doubt when the
/// comparator has turned out not to follow its load.
[[nodiscard]] std::vector<int> cycles_since_a_difference(const Scheme& scheme, const Plan& plan,
                                                         const Progress& progress);

/// A warning if the latest loading's cycles show no difference between any of its loads, although
/// the comparator resolves far less than such weights differ by.
[[nodiscard]] std::optional<Finding> remark_on_equal_loads(const Scheme& scheme,
                                                           const Progress& progress);

}  // namespace borda
