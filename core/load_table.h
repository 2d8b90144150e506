#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/weight.h"

/// The 31 loads of a microbalance calibration, by rules a to e of SIM MWG7/cg-04, section 8.2.
namespace borda {

/// The most auxiliary weights that a table is made from.
inline constexpr std::size_t most_auxiliaries = 16;

/// The reference, two combinations at the first test point and three at each of nine more, and the
/// reference again. The points are as near to equidistant as the weights allow, the last being the
/// reference's nominal value. Each weight that is used is used twice or more, and is determined.
/// Nothing if no such table is found. The result depends on nothing but the arguments.
[[nodiscard]] std::optional<std::vector<Load>> make_load_table(
    std::span<const Weight> weights, WeightIndex reference,
    std::span<const WeightIndex> auxiliaries, bool use_all);

/// The fewest nominal values, up to three, whose weights would make a table possible; else none.
[[nodiscard]] std::vector<Mass> lacking_weights(std::vector<Weight> weights, WeightIndex reference,
                                                std::vector<WeightIndex> auxiliaries, bool use_all);

}  // namespace borda
