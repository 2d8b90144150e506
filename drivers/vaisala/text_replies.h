#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <variant>

#include "drivers/instrument.h"

/// The lines of Vaisala's text protocol (user guides of the PTU300, PTB330 and HMP230).
/// Any of them may begin with the prompt `>`.
namespace borda::vaisala {

/// Stars stand in place of a value that we need: the sensor is starting, or broken.
struct NoValue {};
/// It has labels, but is damaged, or gives a value in an unknown unit.
struct Malformed {};
/// An echo, a banner or the like.
struct Unrelated {};

using Reply = std::variant<ClimateValues, NoValue, Malformed, Unrelated>;

/// Parses `P= 1013.2 hPa T= 31.1 'C RH= 38.3 %RH`, with its fields in any order, or a barometer's
/// `1013.25 hPa`. Fields with other labels are passed over. The whole line must match.
[[nodiscard]] Reply parse_reading(std::string_view line);

/// The value in `Serial number  : A1234567`.
[[nodiscard]] std::optional<std::string> parse_serial_number(std::string_view line);

/// The line `PTB330 / 1.01`, which opens the answer to `?`.
[[nodiscard]] std::optional<std::string> parse_banner(std::string_view line);

}  // namespace borda::vaisala
