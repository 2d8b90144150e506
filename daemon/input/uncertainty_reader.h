#pragma once

#include "daemon/input/names.h"
#include "daemon/model/scheme.h"

namespace borda {

/// `convection`, `process_u` and `extra_uncertainties`. The scheme's roles must be complete.
void read_further_uncertainties(const Mapping& keys, const WeightNames& names, Scheme& scheme);

}  // namespace borda
