#pragma once

#include "daemon/evaluation/result.h"
#include "daemon/store/store.h"

namespace borda {

/// Gives a job's result the previous values of its weights, and those of its `as_found`.
void add_earlier_values(Store& store, Result& result);

/// Throws InputError if the scheme's `as_found` is no run of this database that could have a
/// result.
void require_as_found(Store& store, const Scheme& scheme);

}  // namespace borda
