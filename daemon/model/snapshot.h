#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

namespace borda {

/// Our choice: every run stores its input files, so their size is bounded.
inline constexpr std::size_t largest_file = std::size_t{8} << 20U;

struct SourceFile {
  std::string path;  ///< For messages only.
  std::string bytes;
};

/// What the program chose where the input left it the choice, as rows of words: the comparisons of
/// a named design, or a load table. A later version might choose otherwise.
using Choice = std::vector<std::vector<std::string>>;

/// All the input of a run, byte for byte.
struct Snapshot {
  SourceFile main;
  std::map<std::string, SourceFile> named;  ///< By the path as the main file writes it.
  std::map<std::string, Choice> choices;    ///< By name. 0.1.0 stored none.
};

}  // namespace borda
