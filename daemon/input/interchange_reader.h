#pragma once

#include "daemon/input/checks/scheme_checks.h"

namespace borda {

/// The key `interchange`, once the scheme has its instruments. Each comparison that is to be
/// measured gets a repeat on other positions, after all that the scheme lists. Typed-in ones must
/// have such repeats already.
void read_interchange(const Field& field, Scheme& scheme, SchemeOrigins& origins);

}  // namespace borda
