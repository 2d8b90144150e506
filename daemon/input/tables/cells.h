#pragma once

#include <optional>
#include <span>
#include <string>

#include "daemon/input/tables/columns.h"

namespace borda {

/// Turns cells into what a YAML file would hold. What one cell leaves open, the others may settle:
/// whether a comma is decimal, and whether a date begins with its day.
class CellReader {
 public:
  CellReader() = default;
  /// `rows` are those of `grid` that hold data.
  CellReader(const Grid& grid, std::span<const Grid::Row* const> rows,
             std::span<const Column> columns, std::optional<DateOrder> dates);

  struct Texts {
    std::string value;       ///< With its unit. Empty if the cell is, or holds only a dash.
    std::string expanded_u;  ///< What follows a "±" in the same cell.
    std::string k;
  };
  [[nodiscard]] Texts read(const Column& column, const Grid::Row& row,
                           Diagnostics& diagnostics) const;

 private:
  [[nodiscard]] std::string plain_number(const Grid::Cell& cell, const Location& where,
                                         Diagnostics& diagnostics) const;
  [[nodiscard]] std::string plain_time(const Grid::Cell& cell) const;
  [[nodiscard]] std::string joined(const CellSource& source, ColumnSpec::Form form,
                                   const Grid::Row& row, Diagnostics& diagnostics) const;

  std::string file_;
  std::optional<std::chrono::sys_days> day_zero_;
  std::optional<DateOrder> dates_;
  bool commas_are_decimal_ = false;
  char thousands_ = 0;  ///< The mark that some cell has shown to stand between them.
};

/// Whether the cell is empty, or holds the dash with which a table says "none".
[[nodiscard]] bool is_blank(const Grid::Cell& cell);

}  // namespace borda
