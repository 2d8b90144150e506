#pragma once

#include "daemon/evaluation/result.h"

namespace borda {

/// The findings on what a design's solution had to assume, and on what it cannot see.
void note_design_assumptions(const Scheme& scheme, const DesignResult& design, Findings& findings);

}  // namespace borda
