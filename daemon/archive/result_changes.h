#pragma once

#include <optional>

#include "daemon/model/finding.h"
#include "daemon/text/json.h"

namespace borda {

/// The finding that today's result of a run is not the one that was printed, if it is not. Both are
/// JSON, as `result_tree` gives it.
///
/// What counts is what may have been signed: the verdict, conformity to a class, and each value
/// with its uncertainties. Wording, new keys and new results do not.
[[nodiscard]] std::optional<Finding> changes_since_printed(RunId run, const Json& printed,
                                                           const Json& today);

}  // namespace borda
