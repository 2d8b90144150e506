#include "core/capability.h"

#include <algorithm>

#include "core/weight.h"

namespace borda {

std::optional<Mass> capability_at(std::span<const Capability> table, Mass nominal) {
  for (std::size_t row = 0; row < table.size(); ++row) {
    if (same_nominal(table[row].nominal, nominal)) return table[row].expanded_u;
    if (table[row].nominal < nominal) continue;
    if (row == 0) break;
    return std::max(table[row - 1].expanded_u, table[row].expanded_u);
  }
  return std::nullopt;
}

Assessed no_better_than(std::optional<Mass> cmc, Assessed value) {
  if (!cmc || value.expanded_u() >= *cmc) return value;
  const Mass u = std::max(value.u, *cmc / 2);
  return {.value = value.value, .u = u, .k = cmc->in(u)};
}

}  // namespace borda
