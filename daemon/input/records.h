#pragma once

#include <span>

#include "daemon/input/field.h"
#include "daemon/input/grid.h"

namespace borda {

/// A column that a table may have.
struct ColumnSpec {
  enum class Form {
    text,
    list,       ///< Names joined by "+".
    quantity,   ///< Its unit is in the heading, as in `load_mg`, `Load (mg)` or `load/mg`, or in
                ///< each cell.
    uncertain,  ///< The same, with an optional further column `<key>_u`.
  };
  std::string_view key;
  Form form = Form::text;
  std::string_view inside;  ///< The mapping that it goes into, such as "air".
};

/// A table in the form that a YAML list of mappings has, so that one reader serves both.
class Records {
 public:
  /// The headings are the first row that names two of the columns; their case, blanks and
  /// underscores do not matter. What stands above is a title. Throws InputError.
  Records(const Grid& grid, std::span<const ColumnSpec> columns, Diagnostics& diagnostics);

  /// One mapping for each row, without its empty cells. They live as long as this object.
  [[nodiscard]] std::vector<Field> items(const std::string& name) const;

 private:
  std::string file_;
  Diagnostics& diagnostics_;
  std::vector<Node> rows_;
};

}  // namespace borda
