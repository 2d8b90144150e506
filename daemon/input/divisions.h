#pragma once

#include "daemon/input/method_readers.h"

namespace borda {

/// Scales readings in divisions by the nominal value of their sensitivity weight, so that all that
/// follows can take them as masses. The evaluation then finds the exact factor, as it does for any
/// double substitution.
void scale_divisions(const SchemeDraft& draft);

}  // namespace borda
