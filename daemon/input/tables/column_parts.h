#pragma once

#include "daemon/input/tables/layout.h"

/// Joins the columns of uncertainties, coverage factors and units to those that they are for. Each
/// throws InputError.
namespace borda {

/// Gives each uncertainty its value's key, and releases those that have none.
void settle_owners(Layout& layout);

/// Says of each uncertainty whether it is standard or expanded. Where all headings are in capitals,
/// the letter does not tell.
void settle_coverage(Layout& layout);

/// Last of the three: afterwards no k and no unit is a column of its own.
void settle_units(Layout& layout);

}  // namespace borda
