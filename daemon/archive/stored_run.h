#pragma once

#include "daemon/evaluation/result.h"
#include "daemon/store/store.h"

namespace borda {

struct StoredScheme {
  Scheme scheme;
  std::vector<Finding> objections;  ///< Of checks that are stricter now than when it was stored.
};

/// From a run's snapshot: what that run measures, or all of a job. Throws InputError only if the
/// snapshot cannot be understood.
[[nodiscard]] StoredScheme read_stored_scheme(Snapshot snapshot, const RunHeader& header);

/// A result as it was stored when its run finished.
struct PrintedResult {
  std::string text;
  std::string json;
  std::string verdict;
};

/// Nothing if the run has not finished. It reads no input and evaluates nothing. Throws
/// StorageError, also if the journal does not match its hashes.
[[nodiscard]] std::optional<PrintedResult> read_printed_result(Store& store, RunId run);

/// Evaluates a stored run from its snapshot and journal, by today's methods. Where that differs
/// from what was printed, a finding says so. Also throws StorageError.
[[nodiscard]] Result evaluate_stored(Store& store, const RunInfo& run,
                                     const std::stop_token& stop = {});

}  // namespace borda
