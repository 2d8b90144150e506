#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "core/quantity.h"

/// Figures of OIML R 111-1:2004. docs/methods.md says which source each table was taken from.
namespace borda {

enum class AccuracyClass { e1, e2, f1, f2, m1, m1_2, m2, m2_3, m3 };

inline constexpr std::array<std::string_view, 9> accuracy_class_names{
    "E1", "E2", "F1", "F2", "M1", "M1-2", "M2", "M2-3", "M3"};

[[nodiscard]] constexpr std::string_view name_of(AccuracyClass accuracy_class) {
  return accuracy_class_names.at(static_cast<std::size_t>(accuracy_class));
}

/// Table 1. Nothing if the class has no weight of this nominal value.
[[nodiscard]] std::optional<Mass> maximum_permissible_error(AccuracyClass accuracy_class,
                                                            Mass nominal);

/// The same for any nominal value: that of the class's next larger weight, or in proportion above
/// its largest. For judging plausibility, never conformity.
[[nodiscard]] Mass typical_error(AccuracyClass accuracy_class, Mass nominal);

template <class Q>
struct Band {
  Q low;
  Q high;
};

struct ClimateLimits {
  std::optional<Band<Temperature>> temperature;
  std::optional<Band<Fraction>> humidity;
  std::optional<Temperature> temperature_per_hour;
  std::optional<Temperature> temperature_per_12_hours;
  std::optional<Fraction> humidity_per_4_hours;

  [[nodiscard]] bool any() const {
    return temperature || humidity || temperature_per_hour || temperature_per_12_hours ||
           humidity_per_4_hours;
  }
};

/// Table C.1: the ambient conditions for calibrating a class. There are none beyond M1.
[[nodiscard]] ClimateLimits climate_limits(AccuracyClass accuracy_class);

/// Table 5. `high` is absent where there is only a least density.
struct DensityLimits {
  Density low;
  std::optional<Density> high;

  [[nodiscard]] bool allow(Density density) const {
    return density >= low && density <= high.value_or(density);
  }
};

/// Nothing where the class has no limit for this nominal value.
[[nodiscard]] std::optional<DensityLimits> density_limits(AccuracyClass accuracy_class,
                                                          Mass nominal);

/// Table C.3: the least number of cycles, of ABBA or of any kind that ends with one A after B.
[[nodiscard]] int least_cycles(AccuracyClass accuracy_class, bool abba);

/// Why a weight is or is not shown to meet its class.
enum class ClassDecision {
  conforms,
  out_of_tolerance,  ///< Its deviation exceeds the permissible error by more than U.
  density_outside,
  just_outside,  ///< Its deviation exceeds the permissible error, but by no more than U.
  u_too_large,
  just_inside,  ///< Its deviation is within the permissible error, but by less than U.
  too_few_cycles,
};

/// Results and templates hold these names: add to them, and change none.
inline constexpr std::array<std::string_view, 7> decision_names{
    "conforms",    "out_of_tolerance", "density_outside", "just_outside",
    "u_too_large", "just_inside",      "too_few_cycles"};

[[nodiscard]] constexpr std::string_view name_of(ClassDecision decision) {
  return decision_names.at(static_cast<std::size_t>(decision));
}

/// After any other decision against it, a better calibration may still show that it conforms.
[[nodiscard]] constexpr bool blames_weight(ClassDecision decision) {
  return decision == ClassDecision::out_of_tolerance || decision == ClassDecision::density_outside;
}

/// What a calibration shows of a weight's class.
struct Conformity {
  Mass permissible_error;
  bool uncertainty_ok = false;     ///< U ≤ MPE/3 (section 5.2).
  bool error_ok = false;           ///< |conventional mass − nominal| ≤ MPE − U (5.3).
  bool is_inside = false;          ///< The same without U.
  bool is_surely_outside = false;  ///< |conventional mass − nominal| > MPE + U.
  std::optional<bool> density_ok;
  std::optional<bool> cycles_ok;

  [[nodiscard]] ClassDecision decision() const;
  [[nodiscard]] bool conforms() const { return decision() == ClassDecision::conforms; }
};

/// A third of the permissible error (section 5.2), rounded down to the two figures that a
/// certificate states.
///
/// Check: 0.53 mg for the 1.6 mg of a kilogram of class E2.
[[nodiscard]] Mass largest_expanded_u(Mass permissible_error);

/// The density and the cycles are left to the caller.
[[nodiscard]] Conformity conformity_of(Mass permissible_error, Mass conventional_correction,
                                       Mass expanded_u);

/// The density to assume for a weight of which only the material is known.
struct Material {
  std::string_view name;
  Uncertain<Density> density;
};

/// Table B.7, which gives twice these uncertainties.
inline constexpr std::array<Material, 9> usual_materials{{
    {"platinum", {21400 * units::kg_m3, 75 * units::kg_m3}},
    {"nickel silver", {8600 * units::kg_m3, 85 * units::kg_m3}},
    {"brass", {8400 * units::kg_m3, 85 * units::kg_m3}},
    {"stainless steel", {7950 * units::kg_m3, 70 * units::kg_m3}},
    {"carbon steel", {7700 * units::kg_m3, 100 * units::kg_m3}},
    {"iron", {7800 * units::kg_m3, 100 * units::kg_m3}},
    {"white cast iron", {7700 * units::kg_m3, 200 * units::kg_m3}},
    {"grey cast iron", {7100 * units::kg_m3, 300 * units::kg_m3}},
    {"aluminium", {2700 * units::kg_m3, 65 * units::kg_m3}},
}};

}  // namespace borda
