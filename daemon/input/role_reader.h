#pragma once

#include "daemon/input/checks/scheme_checks.h"
#include "daemon/input/names.h"

namespace borda {

/// The combinations come first, since the other keys may name them.
void read_combinations(const Field& field, const WeightNames& names, Scheme& scheme);

/// `references`, `checks`, `unknowns`, `makeweights` and `pads`.
void read_roles(const Mapping& keys, const WeightNames& names, Scheme& scheme,
                SchemeOrigins& origins);

}  // namespace borda
