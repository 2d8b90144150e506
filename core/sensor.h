#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include "core/quantity.h"
#include "core/units.h"

namespace borda {

/// What a sensor's certificate says to add to its indication: a constant, a table or a polynomial.
template <class Q>
struct Calibration {
  Uncertain<Q> constant;  ///< It holds the uncertainty of the other forms too.
  /// Indications, rising, and their corrections. Linear between them, and level beyond.
  std::vector<std::pair<Q, Q>> table;
  /// From the constant term up. Indication and correction are numbers in `unit`.
  std::vector<double> polynomial;
  UnitScale unit;

  [[nodiscard]] bool covers(Q indication) const {
    return table.empty() || (indication >= table.front().first && indication <= table.back().first);
  }

  [[nodiscard]] Q correction(Q indication) const {
    if (table.empty()) {
      double sum = 0;
      for (std::size_t power = polynomial.size(); power-- > 0;) {
        sum = sum * unit.from_base(indication.base()) + polynomial[power];
      }
      return constant.value + Q::from_base(sum * unit.factor);
    }
    const auto above = std::ranges::upper_bound(table, indication, {}, &std::pair<Q, Q>::first);
    if (above == table.begin()) return above->second;
    const auto& [from, there] = *std::prev(above);
    if (above == table.end()) return there;
    return there + (indication - from).in(above->first - from) * (above->second - there);
  }
};

/// A platinum thermometer above 0 °C (IEC 60751): R = R0 (1 + A t + B t²), t in °C.
/// Check: with R0 = 100 Ω, A = 3.9083e-3 and B = −5.775e-7, 107.7935 Ω is 20 °C.
struct PlatinumThermometer {
  Resistance r0;
  double a = 0;
  double b = 0;
};

/// Steinhart and Hart: 1/T = A + B ln R + C (ln R)³, T in K and R in Ω.
struct Thermistor {
  double a = 0;
  double b = 0;
  double c = 0;
};

using Thermometer = std::variant<PlatinumThermometer, Thermistor>;

/// Not a number if no temperature gives that resistance.
[[nodiscard]] Temperature temperature_at(const Thermometer& thermometer, Resistance resistance);
[[nodiscard]] Resistance resistance_at(const Thermometer& thermometer, Temperature temperature);

}  // namespace borda
