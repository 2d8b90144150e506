#pragma once

#include <string>
#include <vector>

#include "daemon/formats/diagnostics.h"
#include "daemon/formats/grid.h"
#include "daemon/model/snapshot.h"

namespace borda {

struct Sheet {
  std::string name;
  Grid grid;  ///< Its file is "book.xlsx[Data]".
  bool hidden = false;
};

/// By its first bytes: .xlsx, or the older .xls that `read_workbook` refuses.
[[nodiscard]] bool is_workbook(const SourceFile& file);

/// The one or more sheets of an .xlsx file. A number is as its CellFormat gives it, and a formula
/// is its stored value. Throws InputError, also past 64 MiB unzipped or two million cells.
[[nodiscard]] std::vector<Sheet> read_workbook(const SourceFile& file);

}  // namespace borda
