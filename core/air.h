#pragma once

#include <string>
#include <vector>

#include "core/quantity.h"

namespace borda {

/// The mole fraction of carbon dioxide that CIPM-2007 assumes where none is measured.
inline constexpr Fraction standard_co2 = 400 * units::ppm;

struct Climate {
  Temperature temperature;
  Pressure pressure;
  Fraction humidity;  ///< Relative humidity.
  Fraction co2 = standard_co2;
};

/// Density of moist air by CIPM-2007 (Picard, Davis, Gläser and Fujii, Metrologia 45, 149).
///
/// Check: 20 °C, 101325 Pa and 50 % give 1.1993138955 kg/m³.
[[nodiscard]] Density air_density(const Climate& climate);

/// Whether CIPM-2007 is stated to hold: 600 to 1100 hPa and 15 to 27 °C.
[[nodiscard]] bool within_cipm_range(const Climate& climate);

/// One cause of error in an air density. Errors of the same name in different comparisons are
/// correlated with each other; errors of different names are independent.
struct AirError {
  std::string name;
  Density effect;  ///< The signed change of density for one standard uncertainty of the cause.
  double correlation = 1;
};

/// The air in which one comparison was made.
struct Air {
  Temperature temperature;
  Density density;
  std::vector<AirError> errors;
};

/// The errors of a density computed from `climate`, whose values have the standard uncertainties
/// in `u`. The formula's own 2.2e-5 is among them. All are common to every comparison, because
/// the same sensors serve them all.
[[nodiscard]] std::vector<AirError> air_density_errors(const Climate& climate, const Climate& u);

/// The standard uncertainty of the air's density.
[[nodiscard]] Density density_u(const Air& air);

}  // namespace borda
