#include "drivers/mettler/sics_replies.h"

#include <algorithm>
#include <cmath>

#include "core/units.h"
#include "drivers/text.h"

namespace borda::sics {
namespace {

bool all_digits(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

std::optional<Mass> unit_of(std::string_view symbol) {
  if (symbol == "kg") return units::kg;
  if (symbol == "g") return units::g;
  if (symbol == "mg") return units::mg;
  // The micro sign in the Windows set, in the DOS set and in UTF-8.
  if (symbol == "ug" || symbol == "\xB5g" || symbol == "\xE6g" || symbol == "µg") return units::ug;
  return std::nullopt;
}

WeightReply parse_value(std::string_view number, std::string_view symbol, bool stable) {
  std::string_view digits = number;
  consume(digits, "-");
  const std::size_t point = digits.find('.');
  const bool has_decimals = point != std::string_view::npos;
  const std::string_view decimals = has_decimals ? digits.substr(point + 1) : "";
  const auto unit = unit_of(symbol);
  const auto value = parse_decimal(number);
  if (!all_digits(digits.substr(0, point)) || (has_decimals && !all_digits(decimals)) || !unit ||
      !value || digits.size() > 20) {
    return Malformed{};
  }
  return WeightValue{*value * *unit, *unit / std::pow(10.0, static_cast<double>(decimals.size())),
                     stable};
}

}  // namespace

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
  return parse_value(words[2], words[3], words[1] == "S");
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

}  // namespace borda::sics
