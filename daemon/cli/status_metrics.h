#pragma once

#include <optional>
#include <string>

#include "daemon/text/json.h"

namespace borda::cli {

/// An answer to `status` as OpenMetrics text, or that nobody has answered. All are gauges, so that
/// collectors of the older Prometheus text format read it too. docs/live-view.md lists them.
[[nodiscard]] std::string metrics_of(const std::optional<Json>& status);

}  // namespace borda::cli
