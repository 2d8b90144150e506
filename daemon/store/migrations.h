#pragma once

#include <span>
#include <string_view>

namespace borda {

/// The files of schema/, in order. Format n is the result of the first n.
[[nodiscard]] std::span<const std::string_view> migrations();

}  // namespace borda
