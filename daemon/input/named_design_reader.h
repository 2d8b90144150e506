#pragma once

#include <optional>
#include <vector>

#include "daemon/input/method_readers.h"

namespace borda {

/// The keys `design` and `weights` of the draft's latest part: the loads a and b of each row.
/// Nothing if there is a mistake.
[[nodiscard]] std::optional<std::vector<std::vector<Load>>> read_named_design(
    const Mapping& keys, const SchemeDraft& draft);

}  // namespace borda
