#pragma once

#include <stop_token>

#include "daemon/evaluation/result.h"
#include "daemon/history/acceptance.h"

namespace borda {

[[nodiscard]] TypedRun typed_run_of(const Result& result, Snapshot snapshot);

/// It touches no database, so it can be done off the loop. Throws InputError.
[[nodiscard]] TypedRun solve_for_history(Snapshot snapshot, const std::stop_token& stop = {});

}  // namespace borda
