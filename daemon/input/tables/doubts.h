#pragma once

#include "daemon/input/tables/layout.h"

namespace borda {

/// A column that is ignored may be one that a result needs. Warns, or throws InputError.
void examine_unused(std::size_t cell, const Layout& layout);

/// Warns if a title speaks of conventional values, and the columns are of true mass.
void warn_of_conventional_title(const Layout& layout);

}  // namespace borda
