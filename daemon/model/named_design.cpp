#include "daemon/model/named_design.h"

#include "core/weight.h"

namespace borda {

bool NamedDesign::fits(std::span<const Mass> weights, Fraction slack) const {
  if (weights.size() != nominals.size()) return false;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const Mass own = weights[i] * nominals[0];
    const Mass wanted = weights[0] * nominals[i];
    if (!same_nominal(own, wanted) && abs(own - wanted) > slack * wanted) return false;
  }
  return true;
}

}  // namespace borda
