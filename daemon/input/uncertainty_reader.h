#pragma once

#include "daemon/input/names.h"
#include "daemon/model/scheme.h"

namespace borda {

/// `convection`, `process_u` and `extra_uncertainties`. The scheme's roles must be complete.
void read_further_uncertainties(const Mapping& keys, const WeightNames& names, Scheme& scheme);

/// Adds the terms of a stored run, as far as the scheme's terms of the same names are smaller.
void add_terms_of_run(const std::vector<ExtraTerm>& terms, Scheme& scheme);

}  // namespace borda
