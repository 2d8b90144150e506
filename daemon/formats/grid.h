#pragma once

#include <string>
#include <vector>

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

}  // namespace borda
