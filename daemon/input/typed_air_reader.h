#pragma once

#include "daemon/input/air_log.h"
#include "daemon/input/readings_reader.h"

namespace borda {

/// Gives a comparison that holds data its days, and the air of its own moments: from the key
/// `air_per_cycle`, and from `log` by the keys `time` and `times`. `log` may be null, and `cycles`
/// is empty for a difference.
void read_typed_air(const Mapping& keys, const TypedCycles& cycles, const AirLog* log,
                    Comparison& comparison);

}  // namespace borda
