#pragma once

#include <vector>

#include "daemon/model/scheme.h"

namespace borda {

/// The loads of equal nominal value that one cycle could visit, as comparisons without cycles.
///
/// Two loads are weighed in ABBA. More are weighed in two rounds that begin and end with the first,
/// as in ABCDABCDA: that load is read three times to the others' two, which is near the best ratio
/// for a reference, and each cycle is short enough for a straight drift. A load with a reference
/// comes first. There are at most a few thousand, those of the fewest weights.
///
/// With `one_loading`, they are only those that need no operator: of the scheme's own `loading`, or
/// else of single weights. Throws NoDesign if the comparisons are too many to list.
[[nodiscard]] std::vector<Comparison> possible_weighings(const Scheme& scheme, bool one_loading);

}  // namespace borda
