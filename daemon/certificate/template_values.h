#pragma once

#include "daemon/certificate/certificate.h"
#include "daemon/text/json.h"

namespace borda {

/// All that a template can name. It holds figures, users' texts and flags, and the words are the
/// template's. Laboratories' templates hold these names: add to them, and change none. Every name
/// is there in every certificate, so that a misspelt one can be told from one that does not apply.
[[nodiscard]] Json template_values(const Certificate& certificate, char decimal_mark);

}  // namespace borda
