#pragma once

#include "daemon/model/scheme.h"

namespace borda {

/// Makes any scheme one that the simulated laboratory can measure: sets its typed-in data aside and
/// makes up the instruments and the procedure that it lacks, listing each in `simulation_defaults`.
///
/// A stored simulated run is evaluated through this again, so what it makes up must not change.
void add_simulation_defaults(Scheme& scheme);

}  // namespace borda
