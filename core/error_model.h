#pragma once

#include <optional>
#include <span>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "core/design.h"
#include "core/linear_algebra.h"
#include "core/problem.h"

namespace borda {

/// A problem whose statements contradict each other.
class ModelError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The lines of an uncertainty budget.
enum class Source {
  repeatability,
  resolution,
  eccentricity,
  linearity,
  centre_of_gravity,
  between_runs,
  sensitivity,
  position,
  gravity_gradient,
  air_density,
  volume,
  expansion,
  reference,
  instability,
};
inline constexpr std::size_t source_count = static_cast<std::size_t>(Source::instability) + 1;

[[nodiscard]] std::string_view name_of(Source source);

/// Whether the source belongs to the act of weighing (RealMass manual, equation 32). These alone
/// weight the observations under Lagrange.
[[nodiscard]] bool is_weighing_error(Source source);

/// One cause of error, independent of all others and of standard deviation 1.
///
/// Correlated quantities are written as sums of such inputs. The covariance of anything computed
/// from them is then a sum of squares, and so is its budget.
struct ErrorInput {
  Source source;
  linear::SparseVector effect_mg;  ///< On the rows of the design.

  struct VolumeEffect {
    WeightIndex weight;
    Volume effect;
  };
  std::optional<VolumeEffect> volume;  ///< On a weight's volume at 20 °C.
};

/// Every error of the problem's rows (RealMass manual, equations 31 to 55).
/// Throws ModelError if the stated correlations cannot all hold.
[[nodiscard]] std::vector<ErrorInput> error_inputs(const Problem& problem, const Design& design,
                                                   std::span<const Mass> masses);

}  // namespace borda
