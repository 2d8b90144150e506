#include "daemon/text/quantity_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "drivers/text.h"

namespace borda {
namespace {

constexpr std::string_view digit_set = "0123456789";

std::string_view leading_digits(std::string_view text) {
  return text.substr(0, text.find_first_not_of(digit_set));
}

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = leading_digits(text);
  text.remove_prefix(digits.size());
  return digits;
}

/// The digits after one blank, unless they start a unit such as `1/K`.
std::string_view next_group(std::string_view text) {
  if (!consume(text, " ")) return {};
  const std::string_view group = take_digits(text);
  return text.starts_with('/') ? std::string_view{} : group;
}

std::string take_whole_part(std::string_view& text) {
  std::string digits(take_digits(text));
  if (digits.empty() || digits.size() > 3) return digits;
  while (next_group(text).size() == 3) {
    text.remove_prefix(1);
    digits += take_digits(text);
  }
  return digits;
}

std::string take_decimals(std::string_view& text) {
  std::string_view group = take_digits(text);
  std::string digits(group);
  while (group.size() == 3 && !next_group(text).empty() && next_group(text).size() <= 4) {
    text.remove_prefix(1);
    group = take_digits(text);
    digits += group;
  }
  return digits;
}

/// -1, +1, or 0 where there is no sign.
int take_sign(std::string_view& text) {
  if (consume(text, "-") || consume(text, "−") || consume(text, "–")) return -1;
  return consume(text, "+") ? 1 : 0;
}

std::string take_exponent(std::string_view& text) {
  std::string_view rest = text;
  if (!consume(rest, "e") && !consume(rest, "E")) return "";
  const int sign = take_sign(rest);
  const std::string_view digits = take_digits(rest);
  if (digits.empty()) return "";
  text = rest;
  return fmt::format("e{}{}", sign < 0 ? "-" : "", digits);
}

Parsed take_magnitude(std::string_view& text, std::string_view all) {
  const std::string_view start = text;
  const std::string whole = take_whole_part(text);
  const bool grouped = start.size() - text.size() > whole.size();
  const bool comma = consume(text, ",");
  const std::string decimals = comma || consume(text, ".") ? take_decimals(text) : "";
  if (text.starts_with(',') || text.starts_with('.') || text.starts_with('\'')) {
    if (!leading_digits(text.substr(1)).empty()) {
      return Misread{fmt::format("'{}' has more than one separator", all),
                     "Write one decimal point, and group digits with blanks if at all"};
    }
  }
  if (comma && !grouped && decimals.size() == 3 && !whole.empty() && whole.size() <= 3 &&
      whole[0] != '0') {
    return Misread{fmt::format("'{}' is ambiguous: the comma may mark decimals or thousands", all),
                   fmt::format("Write {0}.{1} or {0}{1}", whole, decimals)};
  }
  const auto value = parse_decimal(fmt::format("0{}.{}0{}", whole, decimals, take_exponent(text)));
  if ((whole.empty() && decimals.empty()) || (comma && decimals.empty()) || !value) {
    return Misread{fmt::format("'{}' is not a number", all), "Write it in digits, like 0.25"};
  }
  return *value;
}

/// The 16 of `1/16 oz`, or else 1.
double take_divisor(std::string_view& text) {
  if (!text.starts_with('/') || leading_digits(text.substr(1)).empty()) return 1;
  text.remove_prefix(1);
  return parse_decimal(take_digits(text)).value_or(0);
}

/// The unit ends at a blank, or at what starts the next part of a sum.
std::string_view take_unit(std::string_view& text, Dimension dimension) {
  std::size_t end = text.size();
  if (dimension == Dimension::mass) {
    end = std::min({text.find_first_of(" +-"), text.find("−"), text.find("–"), end});
  } else if (dimension == Dimension::time) {
    end = std::min(text.find_first_of(" +0123456789"), end);
  }
  const std::string_view unit = text.substr(0, end);
  text = trimmed(text.substr(end));
  return unit;
}

}  // namespace

std::string_view trailing_unit(std::string_view text) {
  return text.substr(text.find_last_of("0123456789 ") + 1);
}

Parsed parse_number(std::string_view text) {
  const std::string_view all = text = trimmed(text);
  const int sign = take_sign(text);
  Parsed number = take_magnitude(text, all);
  const double* value = std::get_if<double>(&number);
  if (value == nullptr) return number;
  if (!text.empty()) {
    return Misread{fmt::format("'{}' is not a plain number", all), "Write the digits alone"};
  }
  return sign < 0 ? -*value : *value;
}

Parsed parse_quantity(std::string_view text, Dimension dimension) {
  const std::string_view all = text = trimmed(text);
  double sum = 0;
  bool first = true;
  do {
    const int sign = take_sign(text);
    if (!first && sign == 0 && dimension != Dimension::time) {
      return Misread{fmt::format("'{}' goes on after its unit", all),
                     "Write one value, or a sum like 1 kg + 0.3 mg"};
    }
    text = trimmed(text);
    Parsed number = take_magnitude(text, all);
    const double* value = std::get_if<double>(&number);
    if (value == nullptr) return number;
    const double divisor = dimension == Dimension::mass ? take_divisor(text) : 1;
    text = trimmed(text);
    std::string symbol(take_unit(text, dimension));
    std::erase(symbol, ' ');
    const auto scale = find_unit(dimension, symbol);
    if (!scale) {
      return Misread{symbol.empty() ? fmt::format("'{}' lacks a unit", all)
                                    : fmt::format("the unit '{}' does not fit here", symbol),
                     fmt::format("Use one of: {}", usual_units(dimension))};
    }
    sum += scale->to_base((sign < 0 ? -*value : *value) / divisor);
    first = false;
  } while (!text.empty());
  if (!std::isfinite(sum)) return Misread{fmt::format("'{}' is too large", all), "Check it"};
  return sum;
}

}  // namespace borda
