#pragma once

#include <optional>
#include <string>

#include "daemon/evaluation/result.h"

namespace borda {

/// The standard deviation of a comparison's result over that of one reading.
[[nodiscard]] double noise_factor(const Comparison& comparison, int cycles);

/// What the scheme's comparator has accepted for its heaviest weight.
[[nodiscard]] AcceptedProcess planning_process(const Scheme& scheme);

/// The standard deviation of one reading that plans go by: the comparator's `reading_sd`, or else
/// one step of it. Nothing where neither is known.
[[nodiscard]] std::optional<Mass> assumed_reading_sd(const Scheme& scheme);

/// The repeatability that a comparison is expected to have after some cycles: its `u`, or else the
/// comparator's `within_sd`, or else what its own or this `reading_sd` gives. In a job, one step of
/// each comparator stands for the latter.
[[nodiscard]] Mass expected_repeatability(const Scheme& scheme, const Comparison& comparison,
                                          int cycles, Mass reading_sd);

/// The air that a comparison is expected to have, with the stations' uncertainties.
[[nodiscard]] std::optional<TypedAir> expected_air(const Scheme& scheme,
                                                   const Comparison& comparison);

/// The result as it is expected to be, of which only the uncertainties mean anything. Each
/// comparison that the run has not measured yet is taken to have `cycles` of them.
[[nodiscard]] Result predict(Scheme scheme, const std::vector<int>& cycles, Mass reading_sd,
                             std::optional<RunRecord> run = std::nullopt);

/// What the readings of a run say of `reading_sd`, where it has any.
[[nodiscard]] std::optional<Mass> observed_reading_sd(const Result& result);

}  // namespace borda
