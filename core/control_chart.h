#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/quantity.h"
#include "core/time.h"

namespace borda {

struct DatedMass {
  UtcTime time;
  Mass value;
};

/// A weight's values over time (NIST/SEMATECH e-Handbook, 2.2.2 and 2.3.5).
struct ControlChart {
  Mass mean;
  std::optional<Mass> sd;  ///< From two values on.
  /// The slope of a line by least squares, with the uncertainty that the scatter about it gives.
  /// From three values on, over a day or more.
  std::optional<Uncertain<Mass>> drift_per_year;
  bool drifts = false;  ///< The slope differs from zero at 95 %.
  /// For each value, from four on: whether chance would put it that far from the mean of the others
  /// less often than beyond three standard deviations. A short record could never show that of a
  /// value that is itself part of its standard deviation.
  std::vector<bool> out_of_control;
};

/// Check: 0, 1 and 3 mg in three years running drift by 1.5 mg a year, with u = 0.289 mg.
[[nodiscard]] ControlChart control_chart(std::span<const DatedMass> values);

}  // namespace borda
