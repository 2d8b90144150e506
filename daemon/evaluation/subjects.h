#pragma once

#include <span>
#include <string>

#include "daemon/model/scheme.h"

/// How findings speak of what they are about.
namespace borda {

/// "comparison 5 (X − Z)", or for more than three of them "comparisons 1, 2, 4, 5".
[[nodiscard]] std::string name_comparisons(const Scheme& scheme, std::span<const std::size_t> rows);

/// "part 2 (100 g to 10 g)". For a scheme without parts, or without a `part`, it is "the design".
[[nodiscard]] std::string name_part(const Scheme& scheme, std::optional<std::size_t> part);

}  // namespace borda
