#pragma once

#include "daemon/formats/diagnostics.h"
#include "daemon/formats/grid.h"
#include "daemon/model/snapshot.h"

namespace borda {

/// Reads CSV as spreadsheets save it: separated by commas, semicolons, tabs or bars, whichever
/// divides the most lines alike or a first line `sep=;` names, and quoted as in RFC 4180. Throws
/// InputError.
[[nodiscard]] Grid read_csv(const SourceFile& file, Diagnostics& diagnostics,
                            const std::string& code_page);

}  // namespace borda
