#pragma once

#include <string_view>

#include "drivers/weight_reply.h"

namespace borda::radwag {

/// Parses a line that may answer `command`, which is `S` or `SI`, by RADWAG's manuals of the PS,
/// PS R2, HRP and WTC: `S    -      8.5 g  `, or `SI ?       18.5 kg ` while it moves. `S A` only
/// says that the wait has begun, and is Unrelated.
[[nodiscard]] WeightReply parse_weight_reply(std::string_view line, std::string_view command);

}  // namespace borda::radwag
