#include "daemon/text/table.h"

#include <algorithm>

namespace borda {

std::size_t width_of(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count_if(
      text, [](char c) { return (static_cast<unsigned char>(c) & 0xC0U) != 0x80; }));
}

std::string Table::str() const {
  constexpr std::size_t heading_lines = 3;
  std::vector<std::string> lines(heading_lines + rows_.size());
  for (std::size_t c = 0; c < columns_.size(); ++c) {
    const Column& column = columns_[c];
    std::size_t width = 0;
    for (const auto& row : rows_) width = std::max(width, width_of(row.at(c)));
    if (width == 0) continue;
    width = std::max({width, width_of(column.heading), width_of(column.unit)});

    const auto put = [&](std::size_t line, const std::string& cell) {
      const std::string padding(width - width_of(cell), ' ');
      lines[line] += "  " + (column.align == Align::left ? cell + padding : padding + cell);
    };
    put(0, column.heading);
    put(1, column.unit);
    put(2, std::string(width, '-'));
    for (std::size_t r = 0; r < rows_.size(); ++r) put(heading_lines + r, rows_[r][c]);
  }
  std::string text;
  for (std::string& line : lines) {
    line.erase(line.find_last_not_of(' ') + 1);
    if (!line.empty()) text += line + "\n";
  }
  return text;
}

}  // namespace borda
