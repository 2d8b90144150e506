#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace borda::test {

/// A kind of made-up calibration of kilograms, whose readings are typed into a scheme. They come
/// from a model of the balance that shares only the air density formula with the program.
struct Trial {
  std::string cycle;
  std::string estimator;
  /// Either every input is drawn from its stated uncertainty, or only the repeatability is, and
  /// has so few degrees of freedom that the coverage factor matters.
  bool all_sources = true;
};

/// Each cycle with each estimator, in both ways.
[[nodiscard]] std::vector<Trial> all_trials();

/// The shares of some calibrations in which value ± U of one weight holds its true mass.
struct Coverage {
  /// By the stated errors alone, which here are all that there are. It should be 95.45 %.
  double propagated = 0;
  /// As the result gives it, with the allowance for a scatter between comparisons. It can only be
  /// more.
  double reported = 0;
};

[[nodiscard]] Coverage coverage_of(const Trial& trial, int count, std::uint64_t seed);

}  // namespace borda::test
