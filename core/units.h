#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace borda {

/// What a written quantity measures. A temperature has an origin; a temperature step has none.
enum class Dimension {
  fraction,
  mass,
  length,
  per_length,
  volume,
  density,
  temperature,
  temperature_step,
  per_kelvin,
  pressure,
  resistance,
  time,
};

/// Converts a number in some unit to the base unit of `Quantity` (for time, to seconds).
struct UnitScale {
  double factor = 1;
  double origin = 0;  ///< The base unit's zero, in this unit: 273.15 for kelvin.

  [[nodiscard]] double to_base(double number) const { return (number - origin) * factor; }
  [[nodiscard]] double from_base(double base) const { return base / factor + origin; }
};

/// Looks up a unit by its symbol in UTF-8. Case matters: `Mg` is not `mg`.
[[nodiscard]] std::optional<UnitScale> find_unit(Dimension dimension, std::string_view symbol);

/// The usual symbol of a unit that is written in any letter case, as in a table's heading. No two
/// units of one dimension differ by their case alone.
[[nodiscard]] std::optional<std::string_view> symbol_in_any_case(Dimension dimension,
                                                                 std::string_view written);

/// The usual symbols of a dimension, for messages: "kg, g, mg, µg, ...".
[[nodiscard]] std::string usual_units(Dimension dimension);

/// Parses a plain decimal number such as `-0.5` or `45e-6`, in any locale. The whole text must
/// match and the value must be finite.
[[nodiscard]] std::optional<double> parse_decimal(std::string_view text);

}  // namespace borda
