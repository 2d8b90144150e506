#pragma once

#include "daemon/plan/plan.h"

namespace borda {

/// The stage of one of the scheme's sequences. Its loads and loadings are added to the plan.
///
/// An exchanger takes as many of the loads to come as fit on it together, and the operator is asked
/// to load it between cycles. Each stage asks afresh, since it may be begun again at any time,
/// unless the scheme's own `loading` holds all that any sequence needs.
[[nodiscard]] Stage sequence_stage(const Scheme& scheme, std::size_t index, Plan& plan);

}  // namespace borda
