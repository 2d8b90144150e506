#pragma once

#include <optional>
#include <string>

#include "core/units.h"
#include "daemon/formats/xml.h"

namespace borda {

/// A quantity of PTB's D-SI, in the base unit of `Quantity` for its dimension.
struct SiQuantity {
  double value = 0;
  std::optional<double> expanded_u;  ///< A standard uncertainty has k = 1.
  double k = 1;
  std::string label;
  int line = 0;
};

/// Of a DCC's `quantity`, which must be one mass, volume, density or expansion coefficient. Throws
/// InputError.
[[nodiscard]] SiQuantity read_si_quantity(const XmlElement& quantity, Dimension dimension,
                                          const std::string& file);

}  // namespace borda
