#pragma once

#include "core/settling.h"
#include "daemon/plan/plan.h"
#include "daemon/store/progress.h"

/// What a run has seen of the loads that are on its exchanger, in the terms of core/settling.h.
namespace borda {

/// The settling rounds and the cycles of the latest loading. Its loads are counted in the order of
/// their positions. The run must have made a settling round.
[[nodiscard]] Watch watch_of(const Scheme& scheme, const LoadingGroup& group,
                             const Progress& progress);

/// By the finest of the loading's comparisons, and the smallest target among its weights.
[[nodiscard]] SettlingAim settling_aim(const Scheme& scheme, const LoadingGroup& group,
                                       const Pace& pace);

}  // namespace borda
