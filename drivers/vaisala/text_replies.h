#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "drivers/climate_values.h"

/// The lines of Vaisala's text protocol (user guides of the PTU300, PTB330, PTB220 and HMP230).
/// Any of them may begin with the prompt `>`.
namespace borda::vaisala {

/// One item of a line without labels.
struct Column {
  std::optional<Channel> channel;  ///< Nothing for one that is ignored.
  std::string unit;
};

/// Parses the option `columns`: `P hPa, T °C, RH, SN`. Otherwise it says what is wrong.
[[nodiscard]] std::variant<std::vector<Column>, std::string> parse_columns(std::string_view text);

/// It has labels, but is damaged, or gives a value in an unknown unit.
struct Malformed {};
/// It has numbers, but nothing says what they are, or they are not those of the columns.
struct Unlabelled {};
/// An echo, a banner or the like.
struct Unrelated {};

using Reply = std::variant<ShownClimate, Malformed, Unlabelled, Unrelated>;

/// Parses `P= 1013.2 hPa T= 31.1 'C RH= 38.3 %RH`, with its fields in any order. Fields with other
/// labels or none are ignored, and so are a date and a time in front. A line without labels
/// must have the `columns`, or else be a barometer's `1013.25 hPa`, with at most a trend after
/// that.
[[nodiscard]] Reply parse_reading(std::string_view line, std::span<const Column> columns = {});

/// The value in `Serial number  : A1234567`, whose colon the PTB220 leaves out.
[[nodiscard]] std::optional<std::string> parse_serial_number(std::string_view line);

/// The words `PTB330 / 1.01`, which open the answer to `?`.
[[nodiscard]] std::optional<std::string> parse_banner(std::string_view line);

/// A sentence on how to make a transmitter give these values with labels, units and enough digits.
[[nodiscard]] std::string advice_on_format(const Channels& channels);

}  // namespace borda::vaisala
