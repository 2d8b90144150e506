#pragma once

#include <map>

#include "daemon/evaluation/result.h"

/// The standards that a result rests on, and whether they could be relied on.
namespace borda {

/// The last moment at which each standard was weighed, by its index in the lab. One that is only in
/// typed-in data without a day is absent.
[[nodiscard]] std::map<WeightIndex, UtcTime> last_uses(const Result& result);

/// Standards whose certificates had run out, and old ones that are taken not to have changed.
void note_standards(const Result& result, Findings& findings);

}  // namespace borda
