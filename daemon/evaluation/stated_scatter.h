#pragma once

#include "daemon/evaluation/weighing_data.h"

namespace borda {

/// Holds the scatter of the readings against each `u` and `within_sd`: for each comparison, and for
/// those of each part together. Where they contradict a `within_sd`, their own scatter takes its
/// place. A typed-in `u` stays.
void hold_against_stated_scatter(const Scheme& scheme, std::span<const WeighingData> data,
                                 Problem& problem, Findings& findings);

}  // namespace borda
