#pragma once

#include "daemon/input/field.h"

/// The ranges that keys share. They are wide: they catch a wrong unit, not an unusual value.
namespace borda::measures {

inline constexpr Measure<Mass> mass{Dimension::mass, "1 ng", "100000 kg"};
inline constexpr Measure<Mass> any_mass{Dimension::mass, "-100000 kg", "100000 kg"};
inline constexpr Measure<Mass> difference{Dimension::mass, "-1000 kg", "1000 kg"};
inline constexpr Measure<Mass> mass_u{Dimension::mass, "0 mg", "1000 kg"};
inline constexpr Measure<Length> height{Dimension::length, "0 mm", "5 m"};
inline constexpr Measure<Density> solid_density{Dimension::density, "300 kg/m3", "25000 kg/m3"};
inline constexpr Measure<Temperature> room_temperature{Dimension::temperature, "0 °C", "40 °C"};
inline constexpr Measure<Pressure> room_pressure{Dimension::pressure, "500 hPa", "1200 hPa"};
inline constexpr Measure<Pressure> air_pressure{Dimension::pressure, "200 hPa", "2000 hPa"};
inline constexpr Measure<Fraction> humidity{Dimension::fraction, "0 %", "100 %"};
inline constexpr Measure<Length> altitude{Dimension::length, "-500 m", "6000 m"};

}  // namespace borda::measures
