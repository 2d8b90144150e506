#pragma once

#include <optional>

#include "core/air.h"
#include "daemon/evaluation/notes.h"
#include "daemon/evaluation/run_record.h"
#include "daemon/input/scheme.h"

namespace borda {

/// The air of a comparison with its errors. They come from the first of these that is given: the
/// density's own uncertainty; those of all of temperature, pressure and humidity; the site's
/// `air_density_u`; those that there are.
[[nodiscard]] Air evaluate_air(const TypedAir& air, const Site& site, Notes& notes);

/// The stations' corrected values at a moment of a run, with their certificates' uncertainties.
/// Throws std::runtime_error if the journal does not have them.
[[nodiscard]] TypedAir measured_air(const Scheme& scheme, const RunRecord& record, int session,
                                    Instant time);

/// The conditions, where all three are known.
[[nodiscard]] std::optional<Climate> climate_of(const TypedAir& air);

}  // namespace borda
