#pragma once

#include <chrono>
#include <optional>

#include "daemon/evaluation/result.h"

namespace borda {

/// The least and the most of a quantity, and the largest of its standard uncertainties.
template <class Q>
struct Extent {
  Q least;
  Q most;
  Q u;
};

/// When, and in what air, something was measured. What was not recorded is absent.
struct Conditions {
  std::optional<Band<std::chrono::sys_days>> days;
  bool lacks_days = false;  ///< Some typed-in data have none.
  std::optional<Extent<Temperature>> temperature;
  std::optional<Extent<Fraction>> humidity;
  std::optional<Extent<Pressure>> pressure;
  std::optional<Extent<Density>> air_density;
  bool air_is_estimated = false;  ///< Some density is only that of the altitude.

  /// Takes in the air of each reading that counts, with the stations' corrections, and all air that
  /// was typed in. The days of runs are those of the machine's time zone.
  void include(const Result& result);
};

}  // namespace borda
