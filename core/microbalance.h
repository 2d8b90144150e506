#pragma once

#include <optional>
#include <vector>

#include "core/linear_algebra.h"
#include "core/problem.h"

/// Calibration of a balance against one reference and uncalibrated auxiliary weights, by
/// SIM MWG7/cg-04, sections 8 to 10.
namespace borda {

/// One row of the load table, weighed once in each series.
struct LoadedCycle {
  Load load;
  std::vector<Mass> indications;  ///< Each minus the mean of the zeros before and after it.
  std::optional<Air> air;         ///< The mean over the series.
};

struct ErrorOfIndication {
  Mass load;
  Assessed error;
};

struct MicrobalanceSolution {
  std::vector<ErrorOfIndication> errors;           ///< By rising load.
  std::vector<Assessed> conventional_corrections;  ///< For each weight.
  linear::Matrix covariance_mg2;                   ///< Of the errors, then the corrections.
  std::vector<Mass> residuals;
  std::vector<Mass> buoyancy;
  int dof = 0;
  std::optional<Mass> fit_sd;
};

/// The different nominal values of the loads, rising.
[[nodiscard]] std::vector<Mass> test_points(std::span<const Load> loads,
                                            std::span<const Weight> weights);

/// The equations of a load table. Its columns are the errors at the test points and then the
/// weights; its rows are the loads and then one for each reference.
[[nodiscard]] linear::Matrix microbalance_design(std::span<const Load> loads,
                                                 std::span<const Weight> weights,
                                                 std::span<const Role> roles);

/// Ordinary least squares, as in the guide, of
///
///   indication − nominal = error at that load + Σ corrections − (ρa − 1.2 kg/m³) Σ (V − m/8000
///   kg/m³).
///
/// Unlike the guide, it lets a volume's error be common to every cycle that the weight is in. Of
/// `known` it uses the weights, the roles and the last comparator's resolution.
///
/// The guide adds the scatter between series and the rounding to that of the residuals, which hold
/// both already. With `residuals_alone`, a table that has spare rows counts them once.
[[nodiscard]] MicrobalanceSolution solve_microbalance(const Problem& known,
                                                      std::span<const LoadedCycle> cycles,
                                                      bool residuals_alone);

}  // namespace borda
