#pragma once

#include "daemon/input/field.h"
#include "daemon/input/sources.h"
#include "daemon/model/scheme.h"

namespace borda {

/// Whether a design is measured as a job: a comparison that is to be measured names another
/// comparator than the scheme's. `all_rows` counts those with typed-in data too.
[[nodiscard]] bool needs_legs(const Scheme& scheme, const Sources& sources, bool all_rows);

/// Shares the comparisons that are to be measured among legs, one for each part and comparator.
/// Their order is a choice of `sources`.
void read_legs(const Mapping& keys, Sources& sources, Scheme& scheme);

}  // namespace borda
