#pragma once

#include <optional>
#include <vector>

#include "core/corrections.h"
#include "core/error_model.h"

namespace borda {

struct WeightSolution {
  /// False where only a sum or difference with other weights is known. The rest then means nothing.
  bool determined = true;
  Assessed
      mass_correction;  ///< Mass minus nominal. In a conventional problem, the same as the next.
  /// Conventional mass minus nominal, and the volume at 20 °C; absent if no volume is known.
  std::optional<Assessed> conventional_correction;
  std::optional<Uncertain<Volume>> volume;

  /// Of the two, the one with the smaller uncertainty, to which an error matters more.
  [[nodiscard]] const Assessed& finer() const {
    return conventional_correction && conventional_correction->u < mass_correction.u
               ? *conventional_correction
               : mass_correction;
  }
};

struct ObservationSolution {
  Corrections corrections;
  Mass residual;  ///< Corrected difference minus fitted difference.
  /// What a poorly known volume can add to the residual, because the air was not the same
  /// throughout.
  Mass weather_u;
};

struct Solution {
  std::vector<WeightSolution> weights;
  std::vector<Assessed> combinations;  ///< Mass minus nominal.
  std::vector<bool> determined_combinations;
  /// For each of the design's position columns, if it is determined.
  std::vector<std::optional<Assessed>> position_errors;
  std::vector<ObservationSolution> observations;
  linear::Matrix covariance_mg2;  ///< Of the masses.
  /// The root mean square residual per degree of freedom, restraints included.
  std::optional<Mass> fit_sd;
  /// Of all rows of the design in mg, under all errors but those that were taken from it.
  linear::Closure closure;
  /// Whose volume the changing air would have told a tenth better or more than it is stated.
  std::vector<WeightIndex> volumes_not_inferred;

  Design design;
  linear::Matrix estimator;  ///< From the rows to the weights.
  std::vector<ErrorInput> inputs;
  std::vector<Mass> masses;
};

/// Solves a weighing design by the model of the RealMass manual's appendix A.
///
/// The estimator only decides how observations are weighted. Every error input is then carried
/// through it, so the covariance is complete under both. The unknowns are deviations from nominal.
///
/// Every reference needs a certified value. Throws linear::Singular if exact observations repeat
/// each other, and ModelError for impossible correlations.
[[nodiscard]] Solution solve(const Problem& problem);

}  // namespace borda
