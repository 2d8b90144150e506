#pragma once

#include "daemon/input/names.h"
#include "daemon/input/tables/input_table.h"
#include "daemon/model/scheme.h"

namespace borda {

/// `names` outlives it.
[[nodiscard]] TableSpec comparison_table(const WeightNames& names);

/// The items of `comparisons` that a table holds. A row has a difference, or the readings of one
/// cycle, or nothing but its loads. Cycles of the same loads are gathered into one comparison.
/// `cycle` is what the scheme says of their order. Throws InputError.
[[nodiscard]] std::vector<Node> comparisons_in(const InputTable& table,
                                               std::optional<CyclePattern> cycle,
                                               Diagnostics& diagnostics);

}  // namespace borda
