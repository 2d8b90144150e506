#pragma once

#include "core/linear_algebra.h"
#include "core/problem.h"

namespace borda {

/// One comparison. Where it has a single test weight, it is turned so that this one is added.
struct AerostaticPoint {
  linear::SparseVector shares;     ///< Of each test weight in it: 1 or −1.
  Uncertain<Density> air_density;  ///< Both uncertainties are without what all points share.
  /// The sum of its test weights' lines: for each, the mass minus its nominal value and minus the
  /// buoyancy of its `volume_difference`.
  Uncertain<Mass> apparent;
  Volume volume_difference;  ///< The same sum of theirs.
  Density x_residual;
  Mass y_residual;
};

struct AerostaticWeight {
  WeightIndex index = 0;
  Assessed mass_correction;
  Assessed conventional_correction;
  Uncertain<Volume> volume;  ///< At 20 °C.
  double mass_volume_correlation = 0;
  /// Beyond the volume of the known weights that it is first weighed against, or else that of
  /// steel. Its line is: apparent = mass correction − air density × this.
  Volume volume_difference;
};

struct AerostaticSolution {
  std::vector<AerostaticWeight> weights;  ///< The test weights: those without a restraint.
  linear::Matrix covariance_mg2;          ///< Of their masses.
  std::vector<AerostaticPoint> points;
  double chi_squared = 0;
  int dof = 0;
};

/// Masses and volumes of the test weights, from comparisons in air of different densities
/// (Chander's thesis, chapter 3, for one weight). Every observation must have its air.
///
/// The differences are brought to 20 °C with the volumes found so far, and fitted by generalised
/// distance regression until those volumes stand still. Convection is added to the masses
/// afterwards. Throws linear::Singular.
[[nodiscard]] AerostaticSolution solve_aerostatic(Problem problem);

/// What comparisons in air of these densities, one for each observation, can find.
struct AerostaticReach {
  std::vector<WeightIndex> tests;
  std::vector<WeightIndex> undetermined;
  int dof = 0;
};
[[nodiscard]] AerostaticReach aerostatic_reach(const Problem& problem,
                                               std::span<const Density> densities);

}  // namespace borda
