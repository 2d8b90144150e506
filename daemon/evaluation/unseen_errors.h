#pragma once

#include "daemon/evaluation/method_results.h"

namespace borda {

/// Warns of errors that leave no residual and that nothing states, where one of a likely size would
/// matter: those of positions, those from run to run, and the rounding of readings.
void warn_of_unseen_errors(const Scheme& scheme, const DesignResult& design, Findings& findings);

}  // namespace borda
