#pragma once

#include "core/problem.h"

namespace borda {

struct AerostaticPoint {
  Uncertain<Density> air_density;  ///< Both uncertainties are without what all points share.
  /// The test weight's mass, minus its nominal value and the buoyancy of its volume beyond that of
  /// the weights against it, at 20 °C.
  Uncertain<Mass> apparent;
  Density x_residual;
  Mass y_residual;
};

struct AerostaticSolution {
  Assessed mass_correction;
  Assessed conventional_correction;
  Uncertain<Volume> volume;  ///< At 20 °C.
  double mass_volume_correlation = 0;
  Volume volume_difference;  ///< The line is: apparent = mass correction − air density × this.
  std::vector<AerostaticPoint> points;
  double chi_squared = 0;
  int dof = 0;
};

/// Mass and volume of the one weight that is no reference, from comparisons in air of different
/// densities (Chander's thesis, chapter 3). Every observation must have its air and hold that
/// weight.
///
/// The differences are brought to 20 °C with the volume found so far, and fitted by generalised
/// distance regression until that volume stands still. Convection is added to the mass afterwards.
/// Throws linear::Singular.
[[nodiscard]] AerostaticSolution solve_aerostatic(Problem problem, WeightIndex test);

}  // namespace borda
