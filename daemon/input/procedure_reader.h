#pragma once

#include <string_view>
#include <vector>

#include "daemon/input/field.h"
#include "daemon/input/scheme.h"

/// The parts of a scheme that say how it is measured. `ids` are the names of the lab's weights.
namespace borda {

[[nodiscard]] Procedure read_procedure(const Mapping& keys,
                                       const std::vector<std::string_view>& ids);
[[nodiscard]] Guards read_guards(const Field& field);
[[nodiscard]] SimulationSpec read_simulation(const Field& field,
                                             const std::vector<std::string_view>& ids);

}  // namespace borda
