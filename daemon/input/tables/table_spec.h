#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/units.h"
#include "drivers/text.h"

namespace borda {

/// A column that a table may have.
struct ColumnSpec {
  enum class Form {
    text,
    list,  ///< Names joined by "+".
    time,  ///< A date, a time or both; or a span, with its unit.
    number,
    reading,    ///< A quantity whose unit another key may give.
    quantity,   ///< Its unit is in the heading, in each cell or in a column of units.
    spread,     ///< An uncertainty alone, standard or expanded.
    uncertain,  ///< A quantity with an optional further column for its uncertainty.
  };
  std::string key;
  Form form = Form::text;
  Dimension dimension = Dimension::mass;
  std::vector<std::string_view> aliases;      ///< Other headings for it.
  std::string_view inside;                    ///< The mapping that it goes into, such as "air".
  std::string_view twin;                      ///< The column that has the same uncertainty.
  std::vector<std::string_view> other_units;  ///< Beside those of its dimension.
  /// It and its uncertainty follow from the readings, or are given as `u`, so no other column is
  /// taken for them then.
  bool is_derived = false;

  [[nodiscard]] bool is_numeric() const { return form >= Form::number; }
  [[nodiscard]] bool has_unit() const { return form >= Form::reading; }
};

/// A kind of table.
struct TableSpec {
  std::vector<ColumnSpec> columns;
  /// Keys that a table must have. "time|date" asks for either. It must have two columns in any
  /// case.
  std::vector<std::string_view> required;
  /// Whether a text can be a name in its rows. It keeps a weight "Sum" or "#2" from being taken for
  /// a row of totals or a comment.
  std::function<bool(std::string_view)> is_name;
  /// In a table that lacks this key, every unknown column is one of it, and the row maps their
  /// headings to their values.
  std::string_view key_of_others;

  /// Those of `required` that a table lacks.
  [[nodiscard]] std::vector<std::string_view> lacking(
      const std::function<bool(std::string_view key)>& has) const {
    std::vector<std::string_view> keys;
    for (const std::string_view one : required) {
      const std::vector<std::string_view> either = split(one, '|');
      if (std::ranges::none_of(either, has)) keys.push_back(either[0]);
    }
    return keys;
  }
  /// Null if there is none.
  [[nodiscard]] const ColumnSpec* find(std::string_view key) const {
    const auto found = std::ranges::find(columns, key, &ColumnSpec::key);
    return found == columns.end() ? nullptr : &*found;
  }
};

}  // namespace borda
