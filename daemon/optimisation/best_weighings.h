#pragma once

#include <vector>

#include "daemon/model/scheme.h"

namespace borda {

/// What `cycle: best` weighs, for the weights that have a role in the scheme: each item has its
/// `loads` and its kind of `cycle`. docs/targets.md states the rules. Throws NoDesign.
[[nodiscard]] std::vector<Comparison> best_weighings(const Scheme& scheme, const Target& target);

}  // namespace borda
