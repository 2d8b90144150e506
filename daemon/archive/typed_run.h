#pragma once

#include "daemon/history/acceptance.h"

namespace borda {

/// It touches no database, so it can be done off the loop. Throws InputError.
[[nodiscard]] TypedRun solve_for_history(Snapshot snapshot);

}  // namespace borda
