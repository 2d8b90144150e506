#pragma once

#include <optional>
#include <span>

#include "core/problem.h"

namespace borda {

/// The way from an indicated difference to one of mass (RealMass manual, equation 10):
///
///   Δm = (indicated + position) × factor + ρa (Va − Vb) + m_N × gradient × (ha − hb)
///
/// Check: the second comparison of its example C1 turns −0.04163 mg into −0.0093 mg.
struct Corrections {
  Mass position;
  double factor = 1;
  Volume volume_difference;  ///< At the air's temperature.
  Mass buoyancy;
  Length height_difference;
  Mass gravity;
  Mass corrected;  ///< Δm.
};

/// `masses` holds the best present value of each weight, from which a density gives the volume.
[[nodiscard]] Corrections correct(const Observation& observation, const Problem& problem,
                                  std::span<const Mass> masses);

/// The factor from indication to mass: that of the observation's own sensitivity weight, or else
/// the stated sensitivity, or else (mass / reading) × (1 − ρa/ρ) of the adjustment weight, or else
/// 1 − ρa/8000 kg/m³. In conventional mass, the last two are for ρa = 1.2 kg/m³ and are divided by
/// 1 − 1.2/8000.
[[nodiscard]] Uncertain<Fraction> indication_factor(const Observation& observation,
                                                    const Problem& problem);

/// The volume of load a minus that of b, each beyond that of its nominal mass at 8000 kg/m³, at 20
/// °C. Nothing unless all their weights state one.
[[nodiscard]] std::optional<Uncertain<Volume>> excess_volume_of(const Observation& observation,
                                                                std::span<const Weight> weights);

/// The comparator's correction for a pair of positions: which entry, and with which sign.
struct PositionEntry {
  std::size_t index;
  double sign;
};
[[nodiscard]] std::optional<PositionEntry> find_position_correction(
    const ComparatorModel& comparator, std::optional<Positions> positions);

/// The standard uncertainty that rounding gives a difference of two indications: d/√6.
[[nodiscard]] Mass resolution_u(const ComparatorModel& comparator);

}  // namespace borda
