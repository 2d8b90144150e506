#include "daemon/archive/stored_parts.h"

#include <fmt/core.h>

#include "daemon/archive/stored_result.h"
#include "daemon/history/acceptance.h"

namespace borda {

StoredSchemes StoredParts::schemes() {
  return [this](RunId run) -> std::optional<Scheme> {
    Store& store = open_();
    const std::optional<RunInfo> info = store.find(run);
    if (!info) return std::nullopt;
    const Result& result = results_[run] = evaluate_stored(store, *info, stop_);
    for (const auto& [id, other] : results_) {
      if (other.drawn_on.contains(run) || result.drawn_on.contains(id)) {
        throw NotAcceptable(
            fmt::format("the readings of run {} are in the result of {} already. Name only one of "
                        "the two under 'parts'.",
                        std::max(id, run), std::min(id, run)));
      }
    }
    if (!std::holds_alternative<DesignResult>(result.method)) return std::nullopt;
    return result.scheme;
  };
}

}  // namespace borda
