#pragma once

#include <string>
#include <string_view>
#include <variant>

#include "core/units.h"

namespace borda {

/// Why some text is not a quantity.
struct Misread {
  std::string cause;
  std::string remedy;
};

/// A number in the base unit of its dimension, or why there is none.
using Parsed = std::variant<double, Misread>;

/// Parses a number as people type it: with a point or a comma, digits grouped by blanks, a true
/// minus sign, an exponent. `1,000` is refused, since it could be one or a thousand.
[[nodiscard]] Parsed parse_number(std::string_view text);

/// Parses such a number with its unit: `0.244 mg`, `45e-6 /K`. A mass may be a sum, as in
/// `5 g + 0.244 mg`, or a fraction, as in `1/16 oz`. A time may have several parts, as in `1 h 30
/// min`.
[[nodiscard]] Parsed parse_quantity(std::string_view text, Dimension dimension);

/// What follows the last digit or blank: the "lb" of "25 lb".
[[nodiscard]] std::string_view trailing_unit(std::string_view text);

}  // namespace borda
