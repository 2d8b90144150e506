#pragma once

#include <vector>

#include "daemon/evaluation/result.h"
#include "daemon/reports/html/plot.h"

namespace borda::html {

/// What shows how well the method's fit holds: residuals, errors of indication, the aerostatic
/// line.
[[nodiscard]] std::vector<Plot> method_plots(const Result& result);

/// The drift of the readings, and the scatter of the cycles.
[[nodiscard]] std::vector<Plot> reading_plots(const Result& result);

/// Each quantity through the run, corrected; or for typed-in data, the air of each comparison.
[[nodiscard]] std::vector<Plot> climate_plots(const Result& result);

}  // namespace borda::html
