#pragma once

#include "daemon/input/field.h"
#include "daemon/model/scheme.h"

namespace borda {

/// `air`, overridden by what the field says.
[[nodiscard]] TypedAir read_air(const Field& field, TypedAir air);

}  // namespace borda
