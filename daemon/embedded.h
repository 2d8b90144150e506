#pragma once

#include <string_view>
#include <vector>

namespace borda {

/// A file of the project that is compiled in, so that the program needs none beside it.
struct EmbeddedFile {
  std::string_view path;
  std::string_view text;
};

/// Those whose path from the project's top starts with `prefix`, in the order of their names.
[[nodiscard]] std::vector<EmbeddedFile> embedded_files(std::string_view prefix);

}  // namespace borda
