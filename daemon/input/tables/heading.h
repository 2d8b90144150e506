#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "daemon/input/tables/table_spec.h"

namespace borda {

/// What a heading in our own words says. Case, blanks and underscores do not matter, but for the U.
struct Heading {
  enum class Part {
    value,
    standard,     ///< u
    expanded,     ///< U
    uncertainty,  ///< It does not say which of the two.
    coverage,     ///< k
    unit,
  };
  const ColumnSpec* column = nullptr;  ///< Null for a part that does not say whose it is.
  Part part = Part::value;
  std::string unit;       ///< By its usual symbol.
  std::string k;          ///< The 2 of "U (k = 2)".
  bool has_rest = false;  ///< It goes on with words that are no unit of this column.

  [[nodiscard]] bool is_uncertainty() const {
    return part >= Part::standard && part <= Part::uncertainty;
  }
};

/// `mass_u_mg`, `Mass u (mg)`, `u(mass) / mg`, `U (k = 2) in mg`. Nothing for any other.
[[nodiscard]] std::optional<Heading> parse_heading(std::string_view text, const TableSpec& spec);

/// Any heading, taken apart: "Nominal mass /g" has the name "Nominal mass" and the unit "g".
struct NameAndUnit {
  std::string name;
  std::string unit;  ///< Empty unless it ends in one that fits the column.
  std::string k;
};
[[nodiscard]] NameAndUnit split_unit(std::string_view text, const ColumnSpec& column);
/// The same with a unit of any column.
[[nodiscard]] NameAndUnit split_unit(std::string_view text, const TableSpec& spec);

/// Whether a column takes this unit. Any takes an empty one.
[[nodiscard]] bool takes_unit(const ColumnSpec& column, std::string_view unit);

/// In lower case and without blanks, brackets and the like, for comparing.
[[nodiscard]] std::string squeezed(std::string_view text);

}  // namespace borda
