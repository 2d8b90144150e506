#pragma once

#include <span>

#include "daemon/input/field.h"
#include "daemon/input/sources.h"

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
  std::string_view alias;   ///< Another heading for it.
};

/// A list of mappings: written in place, or as a table in the file that the field names, so that
/// one reader serves both. The file is CSV, or a workbook whose first sheet is the table.
class Records {
 public:
  /// A table's headings are the first row that names two of the columns; their case, blanks and
  /// underscores do not matter. What stands above is a title. Throws InputError.
  Records(const Field& field, std::span<const ColumnSpec> columns, const NamedFiles& files);
  Records(const Records&) = delete;
  Records& operator=(const Records&) = delete;
  ~Records() = default;

  /// Of a table, one for each row, without its empty cells. They live as long as this object.
  [[nodiscard]] const std::vector<Field>& items() const { return items_; }

 private:
  std::vector<Node> rows_;
  std::vector<Field> items_;
};

}  // namespace borda
