#pragma once

#include <set>

#include "daemon/evaluation/result.h"

/// The standards that a result rests on, and whether they could be relied on.
namespace borda {

/// The standards whose certified values enter the value of a weight or a combination. For a method
/// without a design, and for any other name, those are all of its references.
[[nodiscard]] std::set<WeightIndex> standards_behind(const Result& result, const std::string& name);

/// Standards whose certificates had run out, and old ones that are taken not to have changed.
void note_standards(const Result& result, Findings& findings);

}  // namespace borda
