#pragma once

#include <deque>
#include <functional>
#include <vector>

#include "daemon/input/sources.h"
#include "daemon/input/tables/cells.h"

namespace borda {

/// A table in a CSV file or on a worksheet, whose rows are given as a YAML file would give them.
/// docs/tables.md states the rules.
class InputTable {
 public:
  /// `field` names it, and `spec` outlives it. Throws InputError.
  InputTable(const Field& field, const TableSpec& spec, const NamedFiles& files);
  InputTable(const InputTable&) = delete;
  InputTable& operator=(const InputTable&) = delete;
  ~InputTable() = default;

  [[nodiscard]] const std::string& file() const { return grid_.file; }
  /// In the order in which they stand.
  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  /// Those that hold data; at least one.
  [[nodiscard]] const std::vector<const Grid::Row*>& rows() const { return rows_; }
  /// A mapping, without the row's empty cells. A cell that cannot be trusted is an objection.
  [[nodiscard]] Node node_of(const Grid::Row& row, Diagnostics& diagnostics) const;

 private:
  Grid grid_;
  std::vector<Column> columns_;
  std::vector<const Grid::Row*> rows_;
  CellReader cells_;
};

/// The tables that a field names: one, or a list. Other items of a list are given too.
[[nodiscard]] std::vector<Field> sources_in(const Field& field);

/// A list of mappings: written in place, or as tables, or both, so that one reader serves all.
class Records {
 public:
  using Regroup = std::function<std::vector<Node>(const InputTable& table)>;

  /// A table gives one item for each row, unless `regroup` makes others of them. Throws InputError.
  Records(const Field& field, const TableSpec& spec, const NamedFiles& files,
          const Regroup& regroup = {});
  Records(const Records&) = delete;
  Records& operator=(const Records&) = delete;
  ~Records() = default;

  /// They live as long as this object.
  [[nodiscard]] const std::vector<Field>& items() const { return items_; }
  [[nodiscard]] bool is_from_table(std::size_t item) const { return from_table_[item]; }

 private:
  std::deque<Node> rows_;
  std::vector<Field> items_;
  std::vector<bool> from_table_;
};

}  // namespace borda
