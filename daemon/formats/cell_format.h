#pragma once

#include <string_view>

#include "daemon/formats/grid.h"

namespace borda {

/// What a workbook's number format makes of a number.
class CellFormat {
 public:
  CellFormat() = default;
  /// `code` is empty for a format that is built in.
  CellFormat(int id, std::string_view code);

  /// With the 15 digits that a spreadsheet shows at most, or as "45 %", "2027-03-31",
  /// "2027-03-31 14:05:30" or "14:05:30".
  [[nodiscard]] Grid::Cell cell_of(double number, std::chrono::sys_days day_zero) const;

 private:
  enum class Shown { plain, percentage, date, time };

  Shown shown_ = Shown::plain;
  std::string suffix_;
};

}  // namespace borda
