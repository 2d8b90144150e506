#pragma once

#include <string_view>
#include <vector>

#include "daemon/input/field.h"
#include "daemon/input/sources.h"
#include "drivers/registry.h"

namespace borda {

/// The keys of every instrument, and `others`.
[[nodiscard]] std::vector<std::string_view> connection_keys(std::vector<std::string_view> others);

/// Its driver or profile, with their options. The port is read only if `own_port`.
[[nodiscard]] Connection read_connection(const Mapping& keys, InstrumentKind kind,
                                         const NamedFiles& files, bool own_port = true);

/// `9600 8N1`
[[nodiscard]] std::optional<SerialSettings> read_serial_settings(const Field& field);

/// The built-in drivers and the shipped profiles of a kind.
[[nodiscard]] std::vector<std::string_view> driver_names(InstrumentKind kind);

}  // namespace borda
