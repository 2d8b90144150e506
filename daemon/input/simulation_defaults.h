#pragma once

#include "daemon/model/scheme.h"

/// Together these make any scheme one that the simulated laboratory can measure. Each lists what it
/// does in `simulation_defaults`.
///
/// A stored simulated run is evaluated through them again, so what they make up must not change.
namespace borda {

/// Leaves every comparison and test to be measured. `is_job` says whether it is to get legs.
void set_data_aside(Scheme& scheme, bool is_job);

/// Adds the instruments and the procedure that the scheme, or each of its legs, lacks.
void make_up_instruments(Scheme& scheme);

}  // namespace borda
