#pragma once

#include "daemon/input/field.h"
#include "daemon/model/scheme.h"

namespace borda {

/// `air`, overridden by the values that the field states. A `log` is left to AirLog.
[[nodiscard]] TypedAir read_air(const Field& field, TypedAir air);

[[nodiscard]] Mapping air_keys(const Field& field);

/// Whether this key of an `air` holds the certificate of the logger, and not a value.
[[nodiscard]] bool is_certificate(const Mapping& air, std::string_view key);

}  // namespace borda
