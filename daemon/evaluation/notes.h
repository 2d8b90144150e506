#pragma once

#include <algorithm>
#include <string>
#include <vector>

namespace borda {

/// Sentences that a result must carry: each assumption that was made for want of input, and each
/// thing that a signatory should know. A sentence is kept once.
class Notes {
 public:
  void add(std::string sentence) {
    if (std::ranges::count(all_, sentence) == 0) all_.push_back(std::move(sentence));
  }
  [[nodiscard]] const std::vector<std::string>& all() const { return all_; }

 private:
  std::vector<std::string> all_;
};

}  // namespace borda
