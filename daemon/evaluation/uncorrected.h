#pragma once

#include "daemon/evaluation/method_results.h"

namespace borda {

/// The findings on what `corrections: conventional` and `corrections: none` leave out.
void note_uncorrected(const Scheme& scheme, const DesignResult& design, Findings& findings);

}  // namespace borda
