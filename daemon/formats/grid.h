#pragma once

#include <chrono>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace borda {

/// In one file.
inline constexpr std::size_t most_cells = 2'000'000;

/// The cells of a table as text, from a CSV file or a worksheet.
struct Grid {
  struct Cell {
    enum class Kind {
      text,
      number,      ///< That a spreadsheet has stored as one, so its point is a decimal point.
      error,       ///< Such as #REF!.
      uncomputed,  ///< A formula without a stored value.
    };
    std::string text;  ///< Trimmed.
    Kind kind = Kind::text;
    bool struck = false;  ///< Its font strikes it through.
    std::string suffix;   ///< What its number format shows after the number, such as "mg".

    /// It may be an error that has been saved as text, in the user's language: #REF!, #BEZUG!,
    /// #NAME?, #N/A, #NV.
    [[nodiscard]] static Cell of_text(std::string_view text);
  };
  struct Row {
    int line = 0;
    std::vector<Cell> cells;  ///< Without empty ones at the end.
    bool hidden = false;
    std::size_t width = 0;  ///< In a CSV file, with the empty cells at the end.

    /// Empty beyond the last.
    [[nodiscard]] const Cell& at(std::size_t column) const;
  };
  /// Cells that are shown as one, whose text stands in the first. Columns count from 0.
  struct Merge {
    int first_line = 0;
    int last_line = 0;
    std::size_t first_column = 0;
    std::size_t last_column = 0;
  };

  std::string file;
  std::vector<Row> rows;  ///< Without empty ones.
  char separator = 0;     ///< Of a CSV file.

  // Of a worksheet.
  std::optional<std::chrono::sys_days> day_zero;
  std::set<std::size_t> hidden_columns;
  std::vector<Merge> merges;
  bool filtered = false;  ///< A filter decides which rows are shown.
};

/// Gives each row of a merged cell its text, in the first of its columns.
void fill_merged_rows(Grid& grid);

/// "A", ..., "Z", "AA".
[[nodiscard]] std::string column_letters(std::size_t column);
/// The other way, for up to `most` letters at the front of `text`. Nothing if there is none.
[[nodiscard]] std::optional<std::size_t> take_column_letters(std::string_view& text, int most);

}  // namespace borda
