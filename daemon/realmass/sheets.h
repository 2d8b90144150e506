#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "daemon/formats/workbook.h"

namespace borda::realmass {

/// A column of one of RealMass's sheets, which are known by their order.
struct Column {
  std::string_view title;  ///< As the manual has it, for messages.
  std::string_view start;  ///< Of any heading that may stand there, in lower case.
  std::string_view unit;   ///< A heading with another unit of mass is refused.
};

/// A row of a sheet. What is wrong with a cell is reported, and the cell then counts as empty.
class Row {
 public:
  Row(const Grid& grid, const Grid::Row& row, Diagnostics& diagnostics)
      : file_(&grid.file), row_(&row), diagnostics_(&diagnostics) {}

  [[nodiscard]] std::size_t size() const { return row_->cells.size(); }
  [[nodiscard]] std::string text(std::size_t column) const;
  [[nodiscard]] std::optional<double> number(std::size_t column) const;
  /// An empty cell is reported too, and gives 0.
  [[nodiscard]] double require(std::size_t column, std::string_view what) const;
  void error(const std::string& cause, const std::string& remedy) const;

 private:
  const std::string* file_;
  const Grid::Row* row_;
  Diagnostics* diagnostics_;
};

/// The sheets of several workbooks together.
class Sheets {
 public:
  Sheets(std::span<const SourceFile> files, Diagnostics& diagnostics);

  [[nodiscard]] bool has(std::string_view name) const { return find(name) != nullptr; }
  /// The rows below the headings, which are checked. Throws InputError.
  [[nodiscard]] std::vector<Row> table(std::string_view name,
                                       std::span<const Column> columns) const;
  /// Every row. Throws InputError.
  [[nodiscard]] std::vector<Row> rows(std::string_view name) const;
  [[nodiscard]] Location where(std::string_view name) const { return {require(name).file}; }

 private:
  [[nodiscard]] const Grid* find(std::string_view name) const;
  [[nodiscard]] const Grid& require(std::string_view name) const;

  std::string first_file_;
  std::vector<Sheet> sheets_;
  Diagnostics& diagnostics_;
};

}  // namespace borda::realmass
