#pragma once

#include "daemon/evaluation/weighing_data.h"

namespace borda {

/// Gives each observation its repeatability, but for those of stored runs. It is the comparison's
/// `u`, or else the comparator's `within_sd`, or else it follows from the scatter of the readings.
/// Readings that contradict a `within_sd` take its place. Throws IncompleteRun.
void set_repeatabilities(const Scheme& scheme, std::span<const WeighingData> data, Problem& problem,
                         Findings& findings);

}  // namespace borda
