#pragma once

#include <string_view>
#include <vector>

#include "daemon/input/names.h"
#include "daemon/model/scheme.h"

/// The parts of a scheme that say how it is measured.
namespace borda {

[[nodiscard]] Procedure read_procedure(const Mapping& keys, const WeightNames& names,
                                       Adjusting usual);
[[nodiscard]] Guards read_guards(const Field& field);
[[nodiscard]] SimulationSpec read_simulation(const Field& field, const WeightNames& names);

}  // namespace borda
