#pragma once

#include "daemon/input/lab_reader.h"

namespace borda {

/// The keys `weights` and `classes` of a lab.
void read_weights(const Mapping& lab, const NamedFiles& files, LabReading& reading);

/// Adds the weights of a list or of tables to a reading that has its classes, and no weights yet.
void read_weight_list(const Field& field, const NamedFiles& files, LabReading& reading);

}  // namespace borda
