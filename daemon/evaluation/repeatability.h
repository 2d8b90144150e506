#pragma once

#include "daemon/evaluation/weighing_data.h"

namespace borda {

/// Whether two comparisons have the same part, comparator, kind of cycle and nominal load.
[[nodiscard]] bool are_alike(const Scheme& scheme, const Problem& problem, std::size_t i,
                             std::size_t j);

/// Gives each observation its repeatability, but for those of stored runs. It is the comparison's
/// `u`, or else the comparator's `within_sd`, or else it follows from the scatter of the readings.
/// Readings that contradict a `within_sd` take its place. Throws IncompleteRun.
void set_repeatabilities(const Scheme& scheme, std::span<const WeighingData> data, Problem& problem,
                         Findings& findings);

}  // namespace borda
