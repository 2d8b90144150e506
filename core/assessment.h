#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/quantity.h"

/// The tests of an electronic balance in NPL Good Practice Guide 71, section 5.8. Readings are in
/// the order in which they were taken, and count as evenly spaced.
namespace borda {

/// The four statistics of section 5.8.5.
struct Repeatability {
  std::size_t count = 0;
  Mass largest_step;  ///< Between neighbours.
  Mass range;
  Mass sd;
  std::optional<Mass> sd_about_drift;  ///< About a straight line. It takes three values.
};

/// It takes two values.
[[nodiscard]] Repeatability repeatability_of(std::span<const Mass> values);

/// Readings at some places and then at the same in reverse: each place's mean minus the first's.
///
/// Check: the guide's table 4 gives −0.015, −0.04, +0.01 and −0.03 g.
[[nodiscard]] std::vector<Mass> eccentricity_of(std::span<const Mass> readings);

/// Readings from zero up through some loads and down to zero again: for each load but the highest,
/// the reading going down minus that going up, less its share of the change of zero.
[[nodiscard]] std::vector<Mass> hysteresis_of(std::span<const Mass> readings);

struct Linearity {
  Fraction scale_error;          ///< The slope of the errors, by least squares through zero.
  std::vector<Mass> deviations;  ///< Of each error from that line.
};

[[nodiscard]] Linearity linearity_of(std::span<const Mass> loads, std::span<const Mass> errors);

}  // namespace borda
