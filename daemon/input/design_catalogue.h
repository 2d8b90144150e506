#pragma once

#include <vector>

#include "daemon/model/named_design.h"

namespace borda {

enum class Catalogue { current, of_0_1_0 };

/// Every design; those that take any number of weights are made for `weights` of them.
[[nodiscard]] std::vector<NamedDesign> design_catalogue(std::size_t weights,
                                                        Catalogue edition = Catalogue::current);

}  // namespace borda
