#pragma once

#include "daemon/engine/inspection.h"

namespace borda {

/// Judges the latest reading of a sequence, and throws Implausible if it cannot be that of its
/// load.
///
/// It is held against the reading before it in its cycle. At a microbalance's test point it is also
/// held against the sum of what its weights have read so far, where the run has shown that sum.
/// That objection is raised once for each test point, since the earlier load may be the wrong one.
void inspect_weighing(const Scheme& scheme, const Progress& progress, std::size_t sequence,
                      const std::vector<CycleReading>& readings);

}  // namespace borda
