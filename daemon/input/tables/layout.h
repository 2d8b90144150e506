#pragma once

#include <functional>
#include <set>

#include "daemon/input/tables/columns.h"

namespace borda {

/// A table's columns while it is being decided what each of them is. `cell` counts them from 0.
class Layout {
 public:
  /// All of them outlive it.
  Layout(const Grid& own_grid, const Header& own_header, const TableSpec& own_spec,
         const TableRequest& own_request, Diagnostics& diagnostics);

  const Grid& grid;
  const Header& header;
  const TableSpec& spec;
  const TableRequest& request;
  /// So far. A part that does not yet know whose it is has no `spec`.
  std::vector<Column> columns;

  [[nodiscard]] std::string name_at(std::size_t cell) const;
  /// By its heading, or as "column C". Throws InputError unless there is exactly one.
  [[nodiscard]] std::size_t cell_called(const std::string& name, const Location& where) const;
  [[nodiscard]] bool is_hidden(std::size_t cell) const {
    return grid.hidden_columns.contains(cell);
  }
  /// Of those below the header that are not empty.
  [[nodiscard]] bool any_cell(std::size_t cell,
                              const std::function<bool(const Grid::Cell&)>& fits) const;
  [[nodiscard]] bool has_data(std::size_t cell) const;
  [[nodiscard]] bool holds_numbers(std::size_t cell) const;

  /// Those with data that are neither taken, nor ignored, nor headed as remarks.
  [[nodiscard]] std::vector<std::size_t> free_cells() const;
  void take(Column column) { columns.push_back(std::move(column)); }
  void release(const Column& column) {
    columns.erase(columns.begin() + (&column - columns.data()));
  }
  void release_if(const std::function<bool(const Column&)>& is_released);

  /// Each is null if there is none. All uncertainties of a key count as one part.
  [[nodiscard]] const Column* column_in(std::size_t cell) const;
  [[nodiscard]] const Column* holder_of(const Heading& heading) const;
  /// Whether such a column would add something: its place is free, and an uncertainty has a value.
  [[nodiscard]] bool is_vacant(const Heading& heading) const;
  /// The required keys that no column has.
  [[nodiscard]] std::vector<std::string_view> lacking() const;
  /// The likeliest vacant place for a column that is not taken.
  [[nodiscard]] std::optional<Heading> guess_for(std::size_t cell) const;

  void remark(const FindingKind& kind, std::string cause, std::string remedy) const;
  /// The remedy, and a `columns` line to start from.
  [[nodiscard]] std::string with_example(const std::string& remedy) const;
  /// Throws InputError, whose remedy has that line.
  [[noreturn]] void refuse(std::string cause, const std::string& remedy) const;

 private:
  [[nodiscard]] std::vector<std::size_t> cells_called(const std::string& name) const;
  [[nodiscard]] std::string columns_line() const;

  Diagnostics& diagnostics_;
  std::set<std::size_t> ignored_;
};

}  // namespace borda
