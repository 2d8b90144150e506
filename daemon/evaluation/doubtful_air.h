#pragma once

#include <vector>

#include "daemon/evaluation/result.h"
#include "daemon/evaluation/station_check.h"

namespace borda {

/// Marks the samples that are not to be used, and gives the doubts under which a reading that
/// counts was taken.
[[nodiscard]] std::vector<AirDoubt> sift_samples(const Scheme& scheme, RunRecord& record);

/// A warning for each doubt, and a failure if they could move a result by more than its standard
/// uncertainty. They are those of one run, which had these stations.
[[nodiscard]] Findings report_doubts(const std::vector<AirDoubt>& doubts,
                                     const std::vector<StationSpec>& stations, RunId run,
                                     const Result& result);

}  // namespace borda
