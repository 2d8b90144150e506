#include "drivers/radwag/radwag_replies.h"

#include "drivers/text.h"

namespace borda::radwag {

WeightReply parse_weight_reply(std::string_view line, std::string_view command) {
  constexpr std::size_t columns = 19;
  if (trimmed(line) == "ES") return Refusal::syntax;
  const bool is_whole = line.size() >= columns;
  if (!consume(line, command) || !line.starts_with(' ')) return Unrelated{};
  line = trimmed(line);
  if (line == "A") return Unrelated{};
  if (line == "I" || line == "E") return Refusal::busy;
  if (line.starts_with('^')) return Refusal::overload;
  if (line.starts_with('v')) return Refusal::underload;
  const bool stable = !consume(line, "?");
  const WeightReply reply = parse_weight_columns(line, stable);
  return is_whole && std::holds_alternative<WeightValue>(reply) ? reply : Malformed{};
}

}  // namespace borda::radwag
