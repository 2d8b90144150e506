#include "daemon/formats/csv.h"

#include <algorithm>
#include <map>

#include "daemon/formats/encoding.h"
#include "drivers/text.h"

namespace borda {
namespace {

/// Takes one cell with what ends it, and says whether that was a line's end.
bool take_cell(std::string_view& text, char separator, std::string& cell, int& line,
               bool& unclosed) {
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  bool quoted = consume(text, "\"");
  for (; !text.empty(); text.remove_prefix(1)) {
    const char next = text.front();
    if (next == '\n') ++line;
    if (quoted && next == '"') {
      quoted = text.starts_with("\"\"");
      if (!quoted) continue;
      text.remove_prefix(1);
    } else if (!quoted && (next == separator || next == '\n')) {
      text.remove_prefix(1);
      return next == '\n';
    }
    cell += next;
  }
  unclosed = quoted;
  return true;
}

struct Split {
  Grid grid;
  int unclosed_line = 0;
  std::size_t score = 0;  ///< The cells in rows of the most usual length.
};

Split split_at(std::string_view text, char separator, const std::string& path, int line) {
  Split split{{.file = path, .separator = separator}};
  std::map<std::size_t, std::size_t> by_length;
  std::size_t cells = 0;
  while (!text.empty()) {
    Grid::Row row{line};
    bool unclosed = false;
    for (bool ended = false; !ended; ++cells) {
      std::string cell;
      ended = take_cell(text, separator, cell, line, unclosed);
      row.cells.push_back(Grid::Cell::of_text(trimmed(cell)));
    }
    if (unclosed) split.unclosed_line = row.line;
    if (cells > most_cells)
      throw InputError({path, line}, "the table has over two million cells", "Split it");
    const std::size_t length = row.width = row.cells.size();
    while (!row.cells.empty() && row.cells.back().text.empty()) row.cells.pop_back();
    if (row.cells.empty()) continue;
    if (length > 1) split.score = std::max(split.score, by_length[length] += length);
    split.grid.rows.push_back(std::move(row));
  }
  return split;
}

}  // namespace

Grid read_csv(const SourceFile& file, Diagnostics& diagnostics, const std::string& code_page) {
  const std::string decoded = decode_text(file, diagnostics, code_page);
  std::string_view text = decoded;
  std::string separators = ";\t|,";
  int line = 1;
  if (text.starts_with("sep=") && text.find('\n') == 5) {
    separators = text.substr(4, 1);
    text.remove_prefix(6);
    ++line;
  }
  Split best;
  for (const char separator : separators) {
    Split split = split_at(text, separator, file.path, line);
    // Decimal commas divide the lines too, so a comma must do better than twice as well.
    if (separator == separators[0] || split.score > best.score * (separator == ',' ? 2 : 1))
      best = std::move(split);
  }
  if (best.unclosed_line > 0) {
    throw InputError({file.path, best.unclosed_line}, "a quote is not closed",
                     "Close the quotation mark, or remove it");
  }
  return std::move(best.grid);
}

}  // namespace borda
