#pragma once

#include "daemon/evaluation/result.h"
#include "daemon/store/store.h"

namespace borda {

struct StoredScheme {
  Scheme scheme;
  std::vector<Finding> objections;  ///< Of checks that are stricter now than when it was stored.
};

/// From a run's snapshot. Throws InputError only if that cannot be understood.
[[nodiscard]] StoredScheme read_stored_scheme(Snapshot snapshot, const RunHeader& header);

/// Evaluates a stored run from its snapshot and journal. Also throws StorageError.
[[nodiscard]] Result evaluate_stored(Store& store, const RunInfo& run);

}  // namespace borda
