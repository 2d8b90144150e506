#pragma once

#include <span>

#include "daemon/store/store.h"

namespace borda {

/// Gives a job the members, the state and the reason that follow from its runs, which must not be
/// none. It is `measured` once they have all finished. Since that is never stored, no crash can
/// leave a job and its runs at odds.
void follow_runs(RunInfo& job, std::span<const RunInfo> runs);

}  // namespace borda
