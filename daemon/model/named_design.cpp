#include "daemon/model/named_design.h"

#include "core/weight.h"

namespace borda {

bool NamedDesign::fits(std::span<const Mass> weights) const {
  if (weights.size() != nominals.size()) return false;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (!same_nominal(weights[i] * nominals[0], weights[0] * nominals[i])) return false;
  }
  return true;
}

}  // namespace borda
