#include "drivers/druck/pace_replies.h"

#include "drivers/text.h"

namespace borda::pace {

std::optional<std::string_view> value_of(std::string_view line, std::string_view header) {
  line = trimmed(line);
  if (!consume(line, header) || !consume(line, " ")) return std::nullopt;
  return trimmed(line);
}

}  // namespace borda::pace
