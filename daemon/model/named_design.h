#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/quantity.h"

namespace borda {

/// A design of config/designs/catalogue.yaml.
struct NamedDesign {
  std::string name;
  std::vector<double> nominals;        ///< In any one unit.
  std::vector<std::vector<int>> rows;  ///< +1, −1 or 0 for each weight.

  /// Whether there are as many weights as it takes, in the ratios that it needs, or within `slack`
  /// of them.
  [[nodiscard]] bool fits(std::span<const Mass> weights, Fraction slack = {}) const;
};

}  // namespace borda
