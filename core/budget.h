#pragma once

#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/quantity.h"

/// From the effects of independent errors on one result to its budget and expanded uncertainty.
namespace borda {

/// The lines of an uncertainty budget.
enum class Source {
  repeatability,
  resolution,
  eccentricity,
  linearity,
  added,                ///< By a recalculation.
  placement,            ///< As the laboratory states it.
  between_comparisons,  ///< As the residuals of a part show it.
  between_parts,        ///< As parts that share weights show it.
  settling,             ///< As a trend in the cycles shows it.
  centre_of_gravity,
  residuals,
  between_runs,
  convection,
  sensitivity,
  position,
  gravity_gradient,
  air_density,
  air_rounding,  ///< To a climate station's last digit.
  volume,
  expansion,
  neglected_buoyancy,
  makeweights,
  reference,
  instability,
  process,
  extra,  ///< Typed in, under its own name.
};

[[nodiscard]] std::string_view name_of(Source source);

/// Whether the source belongs to the act of weighing (RealMass manual, equation 32). These alone
/// weight the observations under Lagrange.
[[nodiscard]] constexpr bool is_weighing_error(Source source) {
  return source <= Source::centre_of_gravity;
}

/// Whether the size of such errors is taken from the residuals, which therefore cannot test it.
[[nodiscard]] constexpr bool is_excess(Source source) {
  return source == Source::between_comparisons || source == Source::between_parts;
}

/// A standard deviation that is itself estimated. Errors whose size comes from one estimate, such
/// as a pooled scatter, have the same key.
struct VarianceEstimate {
  std::string key;
  double dof = 0;
  bool of_process = false;  ///< It was found beforehand, and so is the same one in every run.
};

/// One cause of error, independent of all others and of standard deviation 1.
struct Cause {
  Source source;
  std::string name;  ///< Only of an extra term.
  Distribution shape = Distribution::normal;
  std::optional<VarianceEstimate> estimate;
};

struct BudgetLine {
  Source source;
  std::string name;
  Mass u;
};

/// The coverage probability of k = 2 for a normal distribution: 95.45 %.
inline constexpr double coverage_probability = 0.9544997361036416;

/// By this factor an uncertainty must grow to be worth a remark. It is our choice: 10 % is one unit
/// in the second digit of U = 1.0, and less than the uncertainty of most Type A evaluations.
inline constexpr double notable_growth = 1.1;

/// A result with all that is known of its uncertainty.
struct Assessed {
  Mass value;
  Mass u;
  std::vector<BudgetLine> budget;  ///< Its squares add up to u².
  std::optional<double> dof;       ///< Welch-Satterthwaite. Absent where it is infinite.
  double k = 2;

  [[nodiscard]] Mass expanded_u() const { return k * u; }
  /// The root sum of squares of the lines that more weighing would reduce.
  [[nodiscard]] Mass type_a_u() const;
  /// The root sum of squares of these lines.
  [[nodiscard]] Mass u_of(std::initializer_list<Source> sources) const;
  /// And that of all others.
  [[nodiscard]] Mass u_without(std::initializer_list<Source> sources) const;
};

/// `effects_mg` holds each cause's effect on the value.
///
/// The coverage factor follows SIM MWG7/cg-04, appendix C. Where the other errors together are at
/// most 0.3 of one that is not normal, or of two rectangular ones, it is that of their
/// distribution. From 0.4 on it is 2, and linear between. Student's distribution for the effective
/// degrees of freedom then raises it.
[[nodiscard]] Assessed assess(Mass value, std::span<const Cause> causes,
                              std::span<const double> effects_mg);

/// As a certificate states it (NPL Good Practice Guide 71, 6.5): U rounded up to two significant
/// figures, and the value rounded to the same place.
struct Rounded {
  Mass value;
  Mass expanded_u;
  int decimals;  ///< Of a milligram. Negative from 100 mg on.
};

/// Check: U = 0.0908 mg becomes 0.091 mg. Nothing for an exact value.
[[nodiscard]] std::optional<Rounded> round_for_certificate(const Assessed& result);

}  // namespace borda
