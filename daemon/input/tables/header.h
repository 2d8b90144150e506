#pragma once

#include <optional>
#include <string>
#include <vector>

#include "daemon/formats/grid.h"
#include "daemon/input/tables/table_request.h"

namespace borda {

/// What stands over one column, in up to three rows: a group, a name and a unit.
struct TheirHeading {
  std::string name;                   ///< For messages. Empty if there is none.
  std::vector<std::string> wordings;  ///< With all of those rows, and with fewer from the top.
  std::optional<Heading> ours;
  bool repeats_unit = false;  ///< Its last row says again what the one above has said.

  /// Whether a user may mean it by this name, with or without its unit.
  [[nodiscard]] bool is_called(std::string_view wanted, const TableSpec& spec) const;
};

struct Header {
  std::size_t row = 0;  ///< The index of its last row.
  std::vector<TheirHeading> headings;
  /// It has what the kind of table requires. If not, it is only the likeliest row.
  bool is_complete = false;
};

/// The row that names the most columns. What stands above is a title. Nothing if no row can be it.
/// Without `stacked`, the rows above a heading are never a part of it.
[[nodiscard]] std::optional<Header> find_header(const Grid& grid, const TableSpec& spec,
                                                const TableRequest& request, bool stacked = true);

/// 2 for "column C".
[[nodiscard]] std::optional<std::size_t> column_named(std::string_view name);

/// Gives a table that has no headings, and whose columns are mapped by their places, those places
/// as headings.
void add_missing_header(Grid& grid, const TableSpec& spec, const TableRequest& request);

/// Whether the cell begins as a number does.
[[nodiscard]] bool looks_numeric(std::string_view cell);

}  // namespace borda
