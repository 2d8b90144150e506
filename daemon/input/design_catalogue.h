#pragma once

#include <vector>

#include "daemon/model/named_design.h"

namespace borda {

/// Every design; those that take any number of weights are made for `weights` of them.
[[nodiscard]] std::vector<NamedDesign> design_catalogue(std::size_t weights);

}  // namespace borda
