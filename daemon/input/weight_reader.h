#pragma once

#include "daemon/input/lab_reader.h"

namespace borda {

/// The keys `weights` and `classes` of a lab.
void read_weights(const Mapping& lab, const NamedFiles& files, LabReading& reading);

}  // namespace borda
