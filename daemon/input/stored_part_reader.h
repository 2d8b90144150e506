#pragma once

#include "daemon/input/method_readers.h"

namespace borda {

/// Adds the stored run that `field` names, as one part for each that it has.
///
/// Its weights are found by their ids, and take their values from this scheme's lab. What the lab
/// or the scheme leaves unsaid comes from the run: a weight's data, the roles of checks,
/// makeweights and pads, and the gravity gradient. Its extra terms go to `origins.terms_of_runs`.
void read_stored_part(const Field& field, const std::string& name, const SchemeDraft& draft);

}  // namespace borda
