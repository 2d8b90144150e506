#pragma once

#include <string>

#include <nlohmann/json_fwd.hpp>

namespace borda {

/// Keeps its keys in the order in which they were added.
using Json = nlohmann::ordered_json;

/// Indented, with a final line end. Bytes that are not UTF-8 are replaced.
[[nodiscard]] std::string to_document(const Json& json);
/// The same on one line.
[[nodiscard]] std::string to_line(const Json& json);

}  // namespace borda
