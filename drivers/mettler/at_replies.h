#pragma once

#include <string_view>

#include "drivers/weight_reply.h"

namespace borda::at {

/// Parses a reply of a Mettler AT to `S` or `SI`, as the AT106 driver of the Measurement Standards
/// Laboratory of New Zealand knows them: `S <value> <unit>` is stable, `SD <value> <unit>` is not.
[[nodiscard]] WeightReply parse_weight_reply(std::string_view line);

}  // namespace borda::at
