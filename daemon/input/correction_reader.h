#pragma once

#include <functional>

#include "daemon/input/field.h"
#include "daemon/model/station.h"

namespace borda {

/// The certificates of a climate station or a logger. `field_of` gives that of "temperature",
/// "pressure" and so on.
[[nodiscard]] SensorCorrections read_corrections(
    const std::function<Field(std::string_view key)>& field_of);

}  // namespace borda
