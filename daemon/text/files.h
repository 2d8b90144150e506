#pragma once

#include <string>
#include <string_view>

namespace borda {

/// Makes or replaces a file, which appears whole or not at all. Throws std::system_error.
void write_whole_file(const std::string& path, std::string_view bytes);

}  // namespace borda
