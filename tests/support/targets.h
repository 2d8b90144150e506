#pragma once

#include <cstdint>
#include <string>

namespace borda::test {

/// The `cycle` may be "best". Three kilograms, of which X and Y are measured to a repeatability
/// that takes several times their first cycles. Only the balance's noise is in the results' errors.
[[nodiscard]] std::string kilograms_to_a_target(const std::string& cycle = "ABBA",
                                                std::uint64_t seed = 1);

/// The same with each pair compared twice, and an error of that sd for each comparison.
[[nodiscard]] std::string with_placement_errors(const std::string& yaml, int sd_ug);

struct TargetTrials {
  double outside_yet_passed = 0;
  double failed = 0;  ///< With those that stopped, which also count as not covered.
  double hours = 0;
  double cycles = 0;            ///< The mean of a run.
  double coverage = 0;          ///< Of the 95.45 % intervals of X and Y.
  double stated_over_true = 0;  ///< The rms of the stated uncertainties, over that of the errors.
  double met = 0;               ///< The share of runs that reached the target.
};

/// Whole runs, engine and all.
/// With `placement_ug`, the sd of an error for each comparison, each pair is compared twice.
/// With `warmth`, which is keys of the `simulation`, the run has `start_delay: auto`.
[[nodiscard]] TargetTrials try_targets(const std::string& cycle, int runs, int placement_ug = 0,
                                       const std::string& warmth = "");

}  // namespace borda::test
