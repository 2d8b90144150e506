#pragma once

#include <string>
#include <vector>

#include "daemon/input/diagnostics.h"
#include "daemon/input/sources.h"

namespace borda {

/// The cells of a table as text, from a CSV file or a worksheet.
struct Grid {
  struct Row {
    int line = 0;
    std::vector<std::string> cells;  ///< Trimmed, without empty ones at the end.
  };
  std::string file;
  std::vector<Row> rows;  ///< Without empty ones.
};

/// Reads CSV as spreadsheets save it: separated by commas, semicolons, tabs or bars, whichever
/// divides the most lines alike or a first line `sep=;` names, and quoted as in RFC 4180. Where the
/// file shows that its commas are decimal, they become points. Throws InputError.
[[nodiscard]] Grid read_csv(const SourceFile& file, Diagnostics& diagnostics);

}  // namespace borda
