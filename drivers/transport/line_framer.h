#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace borda {

struct Framing {
  std::string ends = "\r\n";  ///< Any one of these bytes ends a line.
  /// For binary frames instead: the length of the one that starts with these bytes.
  std::size_t (*length)(std::string_view start) = nullptr;
};

/// Cuts a stream of bytes into lines. Empty lines are dropped, and no other byte is.
class LineFramer {
 public:
  /// A longer line comes out in pieces of this size, none of which any protocol accepts.
  static constexpr std::size_t longest_line = 1024;

  void set_framing(Framing framing) { framing_ = std::move(framing); }
  [[nodiscard]] bool is_binary() const { return framing_.length != nullptr; }

  [[nodiscard]] std::vector<std::string> feed(std::string_view bytes) {
    std::vector<std::string> lines;
    for (const char byte : bytes) {
      const bool ends = !is_binary() && framing_.ends.find(byte) != std::string::npos;
      if (!ends) fragment_ += byte;
      const std::size_t full = is_binary() ? framing_.length(fragment_) : longest_line;
      if ((ends && !fragment_.empty()) || fragment_.size() >= full)
        lines.push_back(take_fragment());
    }
    return lines;
  }

  /// The bytes since the last line end.
  [[nodiscard]] const std::string& fragment() const { return fragment_; }
  std::string take_fragment() { return std::exchange(fragment_, {}); }

 private:
  Framing framing_;
  std::string fragment_;
};

}  // namespace borda
