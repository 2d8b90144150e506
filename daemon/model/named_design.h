#pragma once

#include <string>
#include <vector>

namespace borda {

/// A design of config/designs/catalogue.yaml.
struct NamedDesign {
  std::string name;
  std::vector<double> nominals;        ///< In any one unit.
  std::vector<std::vector<int>> rows;  ///< +1, −1 or 0 for each weight.
};

}  // namespace borda
