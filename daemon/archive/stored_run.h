#pragma once

#include "daemon/evaluation/result.h"
#include "daemon/store/store.h"

namespace borda {

/// The scheme of a stored run, from its snapshot. Throws InputError.
[[nodiscard]] Scheme read_stored_scheme(Snapshot snapshot, const RunHeader& header);

/// Evaluates a stored run from its snapshot and journal. Also throws StorageError.
[[nodiscard]] Result evaluate_stored(Store& store, const RunInfo& run);

}  // namespace borda
