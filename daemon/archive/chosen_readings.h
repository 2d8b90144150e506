#pragma once

#include "daemon/evaluation/result.h"

namespace borda {

/// Takes out of a result that is still to be evaluated all that does not count: the comparisons of
/// other runs, and what its amendments exclude. Where it is `partial`, or an amendment has closed
/// it, the comparisons that lack cycles are taken as they are or left out. The findings say so.
/// Throws IncompleteRun if nothing is left.
[[nodiscard]] Findings choose_readings(Result& result);

}  // namespace borda
