#pragma once

#include <string>

#include "daemon/formats/diagnostics.h"
#include "daemon/model/snapshot.h"

namespace borda {

/// A file's text in UTF-8, with LF line ends and no byte-order mark. It may be in UTF-8, in UTF-16
/// or UTF-32, or (with a warning) in Windows-1252. `code_page` names another in place of the last,
/// as iconv does. Throws InputError if it is not text.
[[nodiscard]] std::string decode_text(const SourceFile& file, Diagnostics& diagnostics,
                                      const std::string& code_page = "");

}  // namespace borda
