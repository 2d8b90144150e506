#pragma once

#include <optional>
#include <string>
#include <vector>

#include "daemon/input/tables/header.h"

namespace borda {

/// Where a row has one of its texts.
struct CellSource {
  std::vector<std::size_t> cells;
  std::string constant;  ///< In their place.

  [[nodiscard]] bool empty() const { return cells.empty() && constant.empty(); }
};

/// A column of the table that is read.
struct Column {
  const ColumnSpec* spec = nullptr;
  Heading::Part part = Heading::Part::value;  ///< The value, or a standard or expanded uncertainty.
  std::string name;                           ///< As the table has it.
  CellSource source;
  CellSource unit;
  CellSource k;
  bool is_mapped = false;
  /// If it is one of the spec's `key_of_others`: its heading without the unit.
  std::string other_name;

  [[nodiscard]] bool is_uncertainty() const { return Heading{spec, part}.is_uncertainty(); }
};

/// Decides what each column under the header is, and remarks on those that are ignored. Where
/// that cannot be told, the InputError has a `columns` line to start from.
[[nodiscard]] std::vector<Column> bind_columns(const Grid& grid, const Header& header,
                                               const TableSpec& spec, const TableRequest& request,
                                               Diagnostics& diagnostics);

}  // namespace borda
