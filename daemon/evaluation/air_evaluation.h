#pragma once

#include <span>

#include "daemon/evaluation/assumptions.h"
#include "daemon/evaluation/run_record.h"

namespace borda {

/// The air of a comparison with its errors. They come from the first of these that is given: the
/// density's own uncertainty; those of all of temperature, pressure and humidity; the site's
/// `air_density_u`; those that there are. The stations' rounding is added to any of them.
[[nodiscard]] Air evaluate_air(const TypedAir& air, const Site& site, Findings& findings);

/// The air must be complete.
[[nodiscard]] Density density_of(const TypedAir& air);

/// What the stations' last digits are worth. Zero for typed-in air.
[[nodiscard]] Density density_digit(const TypedAir& air);

/// The mean of each value, with the uncertainties of the first and the coarsest digits.
[[nodiscard]] TypedAir mean_air(std::span<const TypedAir> airs);

/// `typed`, completed by each station's corrected values, with their certificates' uncertainties.
[[nodiscard]] TypedAir completed_air(TypedAir typed, std::span<const StationSpec> stations,
                                     const std::vector<ClimateValues>& values);

/// The same at a moment of a run, as far as the journal has them.
[[nodiscard]] TypedAir air_at(const TypedAir& typed, std::span<const StationSpec> stations,
                              const RunRecord& record, int session, Instant time);
/// The same, and it throws std::runtime_error if any is lacking.
[[nodiscard]] TypedAir measured_air(const TypedAir& typed, std::span<const StationSpec> stations,
                                    const RunRecord& record, int session, Instant time);

}  // namespace borda
