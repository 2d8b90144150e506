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
};

/// By its first bytes: .xlsx, or the older .xls that `read_workbook` refuses.
[[nodiscard]] bool is_workbook(const SourceFile& file);

/// The one or more sheets of an .xlsx file. A number has the 15 digits that a spreadsheet shows at
/// most, one that is shown as a percentage or a date is "45 %" or "2027-03-31", and a formula is
/// its stored value. Throws InputError, also past 64 MiB unzipped or two million cells.
[[nodiscard]] std::vector<Sheet> read_workbook(const SourceFile& file);

}  // namespace borda
