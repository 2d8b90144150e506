#pragma once

#include <string_view>

namespace borda {

inline constexpr std::string_view version = BORDA_VERSION;

}  // namespace borda
