#pragma once

#include <span>
#include <string>
#include <vector>

#include "daemon/formats/yaml.h"

namespace borda::realmass {

/// What RealMass's user chooses on the screen, and no workbook holds.
struct Choices {
  bool lagrange = false;
  bool stacked = false;  ///< Where there is no sheet Pos.
};

struct Imported {
  Node lab;
  Node scheme;                       ///< Without its lab. Empty where there is only a database.
  std::vector<std::string> remarks;  ///< On what had to be assumed.
};

/// From the sheets Data, Balances and Info, and any WP, WD, Meas, Pos and Corr, in whichever of the
/// workbooks they are (RealMass manual, sections 4.2 to 4.5). Throws InputError.
[[nodiscard]] Imported import_workbooks(std::span<const SourceFile> files, Choices choices);

}  // namespace borda::realmass
