#pragma once

#include "daemon/input/comparison_reader.h"
#include "daemon/input/method_readers.h"

namespace borda {

/// Adds the comparisons of a scheme with `cycle: best`. They are chosen once, and stored with it.
void read_best_design(const SchemeDraft& draft, ComparisonDefaults defaults);

}  // namespace borda
