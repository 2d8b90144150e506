#pragma once

#include <cstddef>
#include <map>
#include <string>

namespace borda {

inline constexpr std::size_t largest_file = std::size_t{8} << 20U;

struct SourceFile {
  std::string path;  ///< For messages only.
  std::string bytes;
};

/// All the input of a run, byte for byte.
struct Snapshot {
  SourceFile main;
  std::map<std::string, SourceFile> named;  ///< By the path as the main file writes it.
};

}  // namespace borda
