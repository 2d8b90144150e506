#pragma once

#include <string_view>

#include "drivers/weight_reply.h"

namespace borda::sbi {

/// Parses a line of Sartorius's SBI (operating instructions of the CP, LE and ME series), without
/// its CR LF: the 14 columns of `+   1255.7 g  `, or 20 with a label in front. A blank unit means
/// that it is not stable. A line that is too short has lost something, and gives no weight.
[[nodiscard]] WeightReply parse_weight_reply(std::string_view line);

}  // namespace borda::sbi
