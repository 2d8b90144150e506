#pragma once

#include "daemon/evaluation/result.h"
#include "daemon/input/scheme_reader.h"
#include "daemon/store/store.h"

namespace borda {

struct StoredScheme {
  Scheme scheme;
  std::vector<Finding> objections;  ///< Of checks that are stricter now than when it was stored.
};

/// That its input is read for.
[[nodiscard]] Purpose purpose_of(const RunHeader& header);

/// From a run's snapshot: what that run measures, or all of a job. Throws InputError only if the
/// snapshot cannot be understood. Only typed-in data can need `parts`.
[[nodiscard]] StoredScheme read_stored_scheme(Snapshot snapshot, const RunHeader& header,
                                              const StoredSchemes& parts = {});

/// A result as it was stored when its run first finished. No amendment changes it.
struct PrintedResult {
  std::string text;
  std::string json;
  std::string verdict;
};

/// Nothing if the run has not finished. It reads no input and evaluates nothing. Throws
/// StorageError, also if the journal does not match its hashes.
[[nodiscard]] std::optional<PrintedResult> read_printed_result(Store& store, RunId run);

/// A run's input, as the last of these amendments that mends it has left it.
[[nodiscard]] Snapshot amended_input(Store& store, RunId run,
                                     const std::vector<Amendment>& amendments);

/// A stored run with all that its result rests on, before any of that is chosen or evaluated.
/// `proposed` counts as one more amendment. Throws StorageError.
[[nodiscard]] Result gather_stored(Store& store, const RunInfo& run,
                                   const std::optional<Amendment>& proposed = {},
                                   const StoredSchemes& parts = {});

}  // namespace borda
