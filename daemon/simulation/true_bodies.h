#pragma once

#include <random>
#include <vector>

#include "daemon/model/scheme.h"
#include "drivers/sim/balance.h"

namespace borda {

/// Each of the lab's weights as it truly is in the scheme's simulation. It takes one number from
/// `random` for each.
[[nodiscard]] std::vector<sim::Body> true_bodies(const Scheme& scheme, std::mt19937_64& random);

}  // namespace borda
