#pragma once

#include <vector>

#include "daemon/model/scheme.h"

namespace borda {

/// The cycles of each comparison of a job that has passed its checks. They are at least those that
/// the weights' classes ask for, and enough for each weight to meet its class or its target even if
/// its readings happen to scatter far more than expected. A weight that no number of cycles can
/// help gets none for that. No comparison gets over `most_cycles` for a goal.
[[nodiscard]] std::vector<int> cycles_for_job(const Scheme& job, int most_cycles);

}  // namespace borda
