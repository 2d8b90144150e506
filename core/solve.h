#pragma once

#include <optional>
#include <vector>

#include "core/corrections.h"
#include "core/error_model.h"
#include "core/linear_algebra.h"
#include "core/problem.h"

namespace borda {

struct BudgetLine {
  Source source;
  Mass u;
};

struct WeightSolution {
  Uncertain<Mass> mass_correction;  ///< Mass minus nominal.
  /// Conventional mass minus nominal, and the volume at 20 °C; absent if no volume is known.
  std::optional<Uncertain<Mass>> conventional_correction;
  std::optional<Uncertain<Volume>> volume;
  std::vector<BudgetLine> budget;  ///< Of the mass. Its squares add up to u².
};

struct ObservationSolution {
  Corrections corrections;
  Mass residual;  ///< Corrected difference minus fitted difference.
};

struct Solution {
  std::vector<WeightSolution> weights;
  std::vector<ObservationSolution> observations;
  linear::Matrix covariance_mg2;  ///< Of the masses.
  int dof = 0;
  /// The root mean square residual per degree of freedom, restraints included.
  std::optional<Mass> fit_sd;
};

/// Solves a weighing design by the model of the RealMass manual's appendix A.
///
/// The estimator only decides how observations are weighted. Every error input is then carried
/// through it, so the covariance is complete under both. The unknowns are deviations from nominal.
///
/// Every reference needs a certified value. Throws linear::Singular if a weight is undetermined or
/// exact observations repeat each other, and ModelError for impossible correlations.
[[nodiscard]] Solution solve(const Problem& problem);

}  // namespace borda
