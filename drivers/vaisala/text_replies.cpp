#include "drivers/vaisala/text_replies.h"

#include "core/units.h"
#include "drivers/text.h"

namespace borda::vaisala {
namespace {

constexpr auto npos = std::string_view::npos;

std::string_view without_prompt(std::string_view line) {
  line = trimmed(line);
  while (consume(line, ">")) line = trimmed(line);
  return line;
}

/// Removes and returns the longest run of `allowed` characters, with the blanks after it.
std::string_view take(std::string_view& text, std::string_view allowed) {
  const std::string_view taken = text.substr(0, text.find_first_not_of(allowed));
  text = trimmed(text.substr(taken.size()));
  return taken;
}

struct Field {
  std::string_view label;
  std::string_view number;
  std::string_view unit;
};

/// Takes `LABEL= number unit`. The unit may touch the number, and some labels have none.
std::optional<Field> take_field(std::string_view& text, bool labelled) {
  Field field{.label = "P"};
  if (labelled) {
    field.label = take(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789");
    if (field.label.empty() || !consume(text, "=")) return std::nullopt;
    text = trimmed(text);
  }
  field.number = take(text, "+-.0123456789*");
  if (field.number.empty()) return std::nullopt;
  const std::string_view word = text.substr(0, text.find_first_of(" \t"));
  if (word.find('=') == npos) {
    field.unit = word;
    text = trimmed(text.substr(word.size()));
  }
  return field;
}

std::optional<Channel> channel_labelled(std::string_view label) {
  if (label == "P") return Channel::pressure;
  if (label == "T") return Channel::temperature;
  if (label == "RH") return Channel::humidity;
  if (label == "Td") return Channel::dew_point;
  if (label == "CO2") return Channel::co2;
  return std::nullopt;
}

}  // namespace

Reply parse_reading(std::string_view line) {
  line = without_prompt(line);
  const bool labelled = line.find('=') != npos;
  const auto bad = [labelled] { return labelled ? Reply(Malformed{}) : Reply(Unrelated{}); };
  ClimateValues values;
  while (!line.empty()) {
    const auto field = take_field(line, labelled);
    if (!field) return bad();
    const auto channel = channel_labelled(field->label);
    const bool has_stars = field->number.find('*') != npos;
    // A dew point is often shown and seldom used, and there is none in very dry air.
    if (!channel || (has_stars && channel == Channel::dew_point)) continue;
    if (has_stars) return NoValue{};
    const auto number = parse_decimal(field->number);
    if (!number || !values.store(*channel, *number, field->unit)) return bad();
  }
  if (values.channels().empty()) return bad();
  return values;
}

std::optional<std::string> parse_serial_number(std::string_view line) {
  line = without_prompt(line);
  if (!consume(line, "Serial number")) return std::nullopt;
  line = trimmed(line);
  if (!consume(line, ":")) return std::nullopt;
  return std::string(trimmed(line));
}

std::optional<std::string> parse_banner(std::string_view line) {
  line = without_prompt(line);
  if (line.find(" / ") == npos || line.find_first_of(":=") != npos) return std::nullopt;
  return std::string(line);
}

}  // namespace borda::vaisala
