#pragma once

#include <functional>
#include <optional>
#include <stop_token>

#include "daemon/evaluation/result.h"
#include "daemon/store/store.h"

namespace borda {

struct StoredRequest {
  bool partial = false;  ///< If its measuring has not ended, it is solved with what it has.
  std::optional<Amendment> proposed;
  std::function<void(Scheme&)> complete;  ///< Adds to its scheme before that is evaluated.
};

/// Evaluates a stored run from its snapshot, journal and amendments, by today's methods. Where that
/// differs from what was printed, a finding says so. Also throws StorageError.
[[nodiscard]] Result evaluate_stored(Store& store, const RunInfo& run,
                                     const std::stop_token& stop = {},
                                     const StoredRequest& request = {});

}  // namespace borda
