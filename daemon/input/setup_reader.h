#pragma once

#include "daemon/input/field.h"
#include "daemon/model/scheme.h"

namespace borda {

/// With what and how a scheme measures on one comparator, which may be null. The scheme has its
/// lab, its air and the procedure that its keys state.
///
/// The scheme's `exchanger`, `climate` and `settle` are meant for its own `comparator`. Any other
/// comparator has those of its entry in the lab file, and the scheme's only where that has none.
/// In a scheme that names no comparator of its own, `settle` is meant for all.
[[nodiscard]] Setup read_setup(const Mapping& keys, const ComparatorSpec* comparator,
                               const Scheme& scheme);

}  // namespace borda
