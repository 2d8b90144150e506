#pragma once

#include <cmath>
#include <compare>

namespace borda {

/// A number with a dimension, given as powers of mass, length, temperature, pressure and
/// resistance.
///
/// Make one by multiplying with a unit and read it by naming one: `(0.3 * units::g).in(units::mg)`.
/// The base units are mg, cm, K, Pa and Ω, in which 1 kg/m³ is exactly 1 mg/cm³.
template <int M, int L, int K, int P, int R = 0>
class Quantity {
 public:
  constexpr Quantity() = default;
  static constexpr Quantity from_base(double base) { return Quantity(base); }

  [[nodiscard]] constexpr double in(Quantity unit) const { return base_ / unit.base_; }
  [[nodiscard]] constexpr double base() const { return base_; }

  constexpr Quantity& operator+=(Quantity other) { return *this = *this + other; }
  constexpr Quantity& operator-=(Quantity other) { return *this = *this - other; }
  friend constexpr Quantity operator+(Quantity a, Quantity b) {
    return Quantity(a.base_ + b.base_);
  }
  friend constexpr Quantity operator-(Quantity a, Quantity b) {
    return Quantity(a.base_ - b.base_);
  }
  friend constexpr Quantity operator-(Quantity a) { return Quantity(-a.base_); }
  friend constexpr Quantity operator*(double k, Quantity a) { return Quantity(k * a.base_); }
  friend constexpr Quantity operator*(Quantity a, double k) { return Quantity(k * a.base_); }
  friend constexpr Quantity operator/(Quantity a, double k) { return Quantity(a.base_ / k); }
  friend constexpr Quantity abs(Quantity a) { return a.base_ < 0 ? -a : a; }
  /// The root sum of squares.
  friend Quantity hypot(Quantity a, Quantity b) { return Quantity(std::hypot(a.base_, b.base_)); }
  friend constexpr bool operator==(Quantity a, Quantity b) { return a.base_ == b.base_; }
  friend constexpr std::partial_ordering operator<=>(Quantity a, Quantity b) {
    return a.base_ <=> b.base_;
  }

 private:
  explicit constexpr Quantity(double base) : base_(base) {}
  double base_ = 0;
};

template <int M, int L, int K, int P, int R, int M2, int L2, int K2, int P2, int R2>
constexpr auto operator*(Quantity<M, L, K, P, R> a, Quantity<M2, L2, K2, P2, R2> b) {
  return Quantity<M + M2, L + L2, K + K2, P + P2, R + R2>::from_base(a.base() * b.base());
}

template <int M, int L, int K, int P, int R, int M2, int L2, int K2, int P2, int R2>
constexpr auto operator/(Quantity<M, L, K, P, R> a, Quantity<M2, L2, K2, P2, R2> b) {
  return Quantity<M - M2, L - L2, K - K2, P - P2, R - R2>::from_base(a.base() / b.base());
}

using Fraction = Quantity<0, 0, 0, 0>;
using Mass = Quantity<1, 0, 0, 0>;
using Length = Quantity<0, 1, 0, 0>;
using PerLength = Quantity<0, -1, 0, 0>;
using Volume = Quantity<0, 3, 0, 0>;
using Density = Quantity<1, -3, 0, 0>;
/// A temperature counts from 0 °C. The same type holds a temperature difference.
using Temperature = Quantity<0, 0, 1, 0>;
using PerKelvin = Quantity<0, 0, -1, 0>;
using Pressure = Quantity<0, 0, 0, 1>;
using Resistance = Quantity<0, 0, 0, 0, 1>;

namespace units {
inline constexpr auto one = Fraction::from_base(1);
inline constexpr auto percent = Fraction::from_base(1e-2);
inline constexpr auto ppm = Fraction::from_base(1e-6);
inline constexpr auto ug = Mass::from_base(1e-3);
inline constexpr auto mg = Mass::from_base(1);
inline constexpr auto g = Mass::from_base(1e3);
inline constexpr auto kg = Mass::from_base(1e6);
inline constexpr auto cm = Length::from_base(1);
inline constexpr auto per_m = PerLength::from_base(1e-2);
inline constexpr auto cm3 = Volume::from_base(1);
inline constexpr auto kg_m3 = Density::from_base(1);
inline constexpr auto celsius = Temperature::from_base(1);
inline constexpr auto kelvin = Temperature::from_base(1);
inline constexpr auto per_kelvin = PerKelvin::from_base(1);
inline constexpr auto pa = Pressure::from_base(1);
inline constexpr auto hpa = Pressure::from_base(100);
inline constexpr auto ohm = Resistance::from_base(1);
}  // namespace units

enum class Distribution { normal, rectangular, triangular, u_shaped };

/// A value with its standard uncertainty (k = 1). An exact value has u = 0.
template <class Q>
struct Uncertain {
  Q value;
  Q u;
  Distribution shape = Distribution::normal;
  friend bool operator==(const Uncertain&, const Uncertain&) = default;
};

}  // namespace borda
