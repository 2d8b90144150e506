#pragma once

#include <span>
#include <string_view>

namespace borda::test {

/// Feeds any bytes to some parsers, and throws std::logic_error where they break their promises.
struct FuzzTarget {
  std::string_view name;  ///< Also that of its folder in corpus/.
  void (*run)(std::string_view bytes);
};

[[nodiscard]] std::span<const FuzzTarget> fuzz_targets();

}  // namespace borda::test
