#include "daemon/formats/grid.h"

#include <algorithm>

namespace borda {

Grid::Cell Grid::Cell::of_text(std::string_view text) {
  const bool is_shouted =
      text.find_first_of("abcdefghijklmnopqrstuvwxyz ") == std::string_view::npos;
  const bool is_error =
      text.starts_with('#') && is_shouted &&
      (text.ends_with('!') || text.ends_with('?') || text.starts_with("#N/") || text == "#NV");
  return {std::string(text), is_error ? Kind::error : Kind::text};
}

const Grid::Cell& Grid::Row::at(std::size_t column) const {
  static const Cell none;
  return column < cells.size() ? cells[column] : none;
}

void fill_merged_rows(Grid& grid) {
  std::size_t cells_left = most_cells;
  for (const Grid::Merge& merge : grid.merges) {
    auto row = std::ranges::lower_bound(grid.rows, merge.first_line, {}, &Grid::Row::line);
    if (row == grid.rows.end() || row->line != merge.first_line) continue;
    const Grid::Cell first = row->at(merge.first_column);
    const std::size_t cost = 1 + merge.first_column + first.text.size() / 32;
    while (!first.text.empty() && ++row != grid.rows.end() && row->line <= merge.last_line &&
           cells_left >= cost) {
      cells_left -= cost;
      row->cells.resize(std::max(row->cells.size(), merge.first_column + 1));
      row->cells[merge.first_column] = first;
    }
  }
}

std::optional<std::size_t> take_column_letters(std::string_view& text, int most) {
  std::size_t count = 0;
  for (; most > 0 && !text.empty() && text[0] >= 'A' && text[0] <= 'Z'; --most) {
    count = 26 * count + static_cast<std::size_t>(text[0] - 'A' + 1);
    text.remove_prefix(1);
  }
  return count > 0 ? std::optional(count - 1) : std::nullopt;
}

std::string column_letters(std::size_t column) {
  return (column >= 26 ? column_letters(column / 26 - 1) : "") +
         static_cast<char>('A' + column % 26);
}

}  // namespace borda
