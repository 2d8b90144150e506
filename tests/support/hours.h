#pragma once

#include <string>
#include <vector>

#include "core/quantity.h"

/// What a scheme costs in comparator time, and what true error it gets for that.
namespace borda::test {

struct MeanAndError {
  double mean = 0;
  double standard_error = 0;
};

struct HoursTrials {
  MeanAndError hours;  ///< From the start to the last reading.
  MeanAndError
      equal_hours;  ///< With the cycles that count scaled until the error is the wanted one.
  double counting_hours = 0;
  double waiting_hours = 0;  ///< A delay, settling rounds, and voided cycles.
  /// The rms true error over the wanted one: as it is expected from the planted noise and warmth,
  /// and as these very runs have it.
  MeanAndError expected_error;
  MeanAndError seen_error;
  double failed = 0;
};

/// Runs a scheme that ends with its `simulation` in block style, with the seeds from 1. The wanted
/// error is relative to the nominal value. Equal weights count together, by their mean square, and
/// the worst nominal value counts. `runs` must be a multiple of ten.
[[nodiscard]] HoursTrials try_hours(const std::string& yaml, int runs, Fraction wanted);

}  // namespace borda::test
