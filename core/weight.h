#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/oiml.h"
#include "core/quantity.h"

namespace borda {

/// The conventions of conventional mass (OIML D 28).
inline constexpr Density conventional_air = 1.2 * units::kg_m3;
inline constexpr Density conventional_density = 8000 * units::kg_m3;
inline constexpr Temperature reference_temperature = 20 * units::celsius;

/// A permissible error that is not from OIML R 111.
struct Tolerance {
  Mass size;
  bool of_class = false;  ///< It is from the laboratory's table, and not the weight's own.
};

/// What is known of a weight beforehand. At most one of `mass` and `conventional_mass` is set.
/// Where both `volume` and `density` are, the volume counts.
struct Weight {
  std::string id;
  Mass nominal;
  std::optional<Uncertain<Mass>> mass;
  std::optional<Uncertain<Mass>> conventional_mass;
  Uncertain<Mass> instability;              ///< The change since its calibration, of value zero.
  std::optional<Uncertain<Volume>> volume;  ///< At 20 °C.
  std::optional<Uncertain<Density>> density;
  std::optional<double> mass_volume_correlation;
  std::optional<Uncertain<PerKelvin>> expansion;  ///< Cubic.
  std::optional<Length> centre_height;            ///< Of the centre of gravity, above the base.
  std::optional<Length> height;
  std::optional<AccuracyClass> accuracy_class;
  std::string own_class;               ///< In its place, one that the laboratory has defined.
  std::optional<Tolerance> tolerance;  ///< It counts before that of `accuracy_class`.
  bool density_assumed = false;        ///< From its material.
  std::string
      own_unit;  ///< That its nominal value is written in, such as "lb". Never g or its kin.

  /// Of either kind. Empty if it has none.
  [[nodiscard]] std::string class_name() const;
  [[nodiscard]] std::optional<Mass> permissible_error() const;
  /// Whichever of `mass` and `conventional_mass` is set, if either is.
  [[nodiscard]] const std::optional<Uncertain<Mass>>& known() const {
    return mass ? mass : conventional_mass;
  }
  [[nodiscard]] bool has_value() const { return mass || conventional_mass; }
  [[nodiscard]] bool has_volume() const { return volume || density; }
};

/// An index into the list of weights that goes with it.
using WeightIndex = std::size_t;

/// The weights that are on the pan together.
struct Load {
  std::vector<WeightIndex> weights;
  std::map<WeightIndex, WeightIndex> rests_on;  ///< The weight under each stacked one. No loops.

  [[nodiscard]] bool holds(WeightIndex weight) const;
};

/// The same load in another list of weights.
[[nodiscard]] Load renumbered(const Load& load, const std::map<WeightIndex, WeightIndex>& index);

/// Whether two loads hold the same weights, in any order and however stacked.
[[nodiscard]] bool same_weights(const Load& a, const Load& b);

[[nodiscard]] bool share_a_weight(const Load& a, const Load& b);

[[nodiscard]] Mass nominal_of(const Load& load, std::span<const Weight> weights);

[[nodiscard]] std::vector<Mass> nominals_of(std::span<const Weight> weights);

/// Whether two nominal values are equal but for the rounding of their sums.
[[nodiscard]] bool same_nominal(Mass a, Mass b);

/// How far from its nominal value a mass can be before it must be a slip of the pen.
[[nodiscard]] Mass plausible_deviation(Mass nominal);

/// The height of a load's centre of gravity above the pan (RealMass manual, equation 19).
/// An unknown height counts as zero.
///
/// Check: 20 g, 20 g and 10 g, of heights 5, 5 and 2.5 mm, stacked in that order, give 6.25 mm.
[[nodiscard]] Length centre_of_gravity(const Load& load, std::span<const Weight> weights);

/// The volume at 20 °C of a weight whose mass is `mass`; zero if the weight states none.
[[nodiscard]] Uncertain<Volume> volume_of(const Weight& weight, Mass mass);

/// By how much its volume exceeds that of its nominal mass at 8000 kg/m³; zero if it states none.
[[nodiscard]] Volume beyond_steel(const Weight& weight);
/// The same for a load. The uncertainties add up in full. That of a weight without a volume is 2 %
/// of steel's, which spans most steels and brass at twice that.
[[nodiscard]] Uncertain<Volume> beyond_steel(const Load& load, std::span<const Weight> weights);

/// The factor from a weight's volume at 20 °C to that at `temperature`: 1 + α (t − 20 °C).
/// The RealMass manual's equation 16 misprints the sign.
[[nodiscard]] double expansion_factor(const Weight& weight, Temperature temperature);

/// Conventional mass minus nominal, from mass minus nominal (RealMass manual, equation 6):
///
///   m_c = (m − ρ0 V20) / (1 − ρ0/ρc)
///
/// Check: 1 kg + 2.79093 mg of density 7974.8 kg/m³ gives +2.31687 mg.
[[nodiscard]] Mass conventional_correction(Mass mass_correction, Mass nominal, Volume volume);

/// The same weight with its certified value as a conventional mass. One that states a mass and no
/// volume has no value then.
[[nodiscard]] Weight in_conventional_mass(Weight weight);

/// Mass minus nominal by the weight's certificate, whichever kind of mass that states.
[[nodiscard]] std::optional<Mass> certified_correction(const Weight& weight);

}  // namespace borda
