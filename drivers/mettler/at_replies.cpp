#include "drivers/mettler/at_replies.h"

#include "drivers/text.h"

namespace borda::at {

WeightReply parse_weight_reply(std::string_view line) {
  line = trimmed(line);
  if (line == "ES") return Refusal::syntax;
  if (line == "ET") return Refusal::transmission;
  if (line == "EL") return Refusal::logic;
  if (line == "SI") return Refusal::busy;
  if (line == "SI+") return Refusal::overload;
  if (line == "SI-") return Refusal::underload;
  const auto words = words_of(line);
  if (words.empty() || (words[0] != "S" && words[0] != "SD")) return Unrelated{};
  if (words.size() != 3) return Malformed{};
  return parse_weight(words[1], words[2], words[0] == "S");
}

}  // namespace borda::at
