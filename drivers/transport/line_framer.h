#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace borda {

/// Cuts a stream of bytes into lines at CR or LF. Empty lines are dropped, and no other byte is.
class LineFramer {
 public:
  /// A longer line comes out in pieces of this size, none of which any protocol accepts.
  static constexpr std::size_t longest_line = 1024;

  [[nodiscard]] std::vector<std::string> feed(std::string_view bytes) {
    std::vector<std::string> lines;
    for (const char byte : bytes) {
      const bool ends = byte == '\r' || byte == '\n';
      if (!ends) fragment_ += byte;
      if ((ends && !fragment_.empty()) || fragment_.size() == longest_line) {
        lines.push_back(take_fragment());
      }
    }
    return lines;
  }

  /// The bytes since the last line end.
  [[nodiscard]] const std::string& fragment() const { return fragment_; }
  std::string take_fragment() { return std::exchange(fragment_, {}); }

 private:
  std::string fragment_;
};

}  // namespace borda
