#pragma once

#include <string>
#include <vector>

#include "daemon/selftest/figure.h"
#include "daemon/text/json.h"

namespace borda::selftest {

/// A printed figure that Borda does not reproduce, on purpose.
struct Difference {
  std::string name;
  std::string published;
  std::string computed;
  std::string why;
};

struct PublishedCase {
  std::string name;
  std::string source;
  std::vector<Figure> figures;
  std::vector<Difference> differences;
  std::string error;  ///< Why it could not be solved, or lacks a figure.

  [[nodiscard]] bool holds() const;
};

/// `expected` is a file of tests/published, and `result` is the JSON of its solution.
[[nodiscard]] PublishedCase compare_case(std::string name, const Json& expected,
                                         const Json& result);

/// Solves every one that is compiled in.
[[nodiscard]] std::vector<PublishedCase> solve_published_cases();

}  // namespace borda::selftest
