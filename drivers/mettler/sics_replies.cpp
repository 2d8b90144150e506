#include "drivers/mettler/sics_replies.h"

#include <algorithm>

#include "core/units.h"
#include "drivers/text.h"

namespace borda::sics {

WeightReply parse_weight_reply(std::string_view line) {
  line = trimmed(line);
  if (line == "ES") return Refusal::syntax;
  if (line == "ET") return Refusal::transmission;
  if (line == "EL" || line == "S L") return Refusal::logic;
  if (line == "S I") return Refusal::busy;
  if (line == "S +") return Refusal::overload;
  if (line == "S -") return Refusal::underload;
  if (!line.starts_with("S ")) return Unrelated{};

  // A comparator needs more than the manual's ten columns, so the fields are split on blanks.
  const auto words = words_of(line);
  if (words.size() != 4 || (words[1] != "S" && words[1] != "D")) return Malformed{};
  if (words[2] == "Error") return Refusal::hardware;
  return parse_weight(words[2], words[3], words[1] == "S");
}

std::optional<std::string> parse_text_reply(std::string_view line, std::string_view id) {
  line = trimmed(line);
  if (!consume(line, id) || !consume(line, " A \"") || !line.ends_with('"')) return std::nullopt;
  line.remove_suffix(1);
  std::string text;
  while (!line.empty()) {
    const bool escaped = line.starts_with("\\\"");
    if (escaped) line.remove_prefix(1);
    if ((line.front() == '"' && !escaped) || static_cast<unsigned char>(line.front()) < 0x20) {
      return std::nullopt;
    }
    text += line.front();
    line.remove_prefix(1);
  }
  return std::string(trimmed(text));
}

bool is_refusal(std::string_view line, std::string_view id) {
  line = trimmed(line);
  if (line == "ES" || line == "ET" || line == "EL") return true;
  return consume(line, id) && (line == " I" || line == " L");
}

std::optional<std::vector<std::string>> parse_done(std::string_view line, std::string_view id) {
  const auto words = words_of(line);
  if (words.size() < 2 || words[0] != id || words[1] != "A") return std::nullopt;
  return std::vector<std::string>(words.begin() + 2, words.end());
}

std::optional<double> parse_prompt(std::string_view line) {
  std::string bare(line);
  std::ranges::replace(bare, '"', ' ');
  const auto words = words_of(bare);
  if (words.empty() || words[0] == "S") return std::nullopt;  // A stray reading.
  for (std::size_t i = 0; i < std::min<std::size_t>(words.size(), 3); ++i) {
    if (words[i].find('.') == std::string_view::npos) continue;
    if (const auto number = parse_decimal(words[i])) return number;
  }
  return std::nullopt;
}

}  // namespace borda::sics
