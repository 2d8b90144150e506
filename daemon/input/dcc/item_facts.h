#pragma once

#include <map>
#include <string>
#include <vector>

#include "daemon/formats/xml.h"

/// Where a Digital Calibration Certificate says what of which item. It goes by refTypes alone,
/// since names are in any language.
namespace borda {

enum class ItemFact {
  nominal,
  mass,
  mass_error,
  conventional,
  conventional_error,
  volume,
  density,
  expansion
};

struct DccItem {
  const XmlElement* element;
  const XmlElement* set;  ///< The list of items that holds it.
  std::map<ItemFact, std::vector<const XmlElement*>> quantities;
};

/// Whether one of its refTypes is one of these terms, which are in lower case and without a prefix:
/// "mass" stands for both `mass` and `mass_mass`.
[[nodiscard]] bool has_term(const XmlElement& element,
                            std::initializer_list<std::string_view> terms);

/// Every item and sub-item. Results from before an adjustment, limits, and what is said of the
/// laboratory's own equipment are ignored. So is, with a warning, a result of several items.
[[nodiscard]] std::vector<DccItem> items_of_dcc(const XmlElement& root, const std::string& file,
                                                Diagnostics& diagnostics);

}  // namespace borda
