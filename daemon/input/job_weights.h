#pragma once

#include "daemon/input/lab_reader.h"

/// The weights that a `job` names.
namespace borda {

/// Those to calibrate: ids and sets of the lab, tables, and weights that are written out. The lab
/// gets those that it lacks.
[[nodiscard]] std::vector<WeightIndex> read_job_weights(const Mapping& job, Sources& sources,
                                                        LabReading& reading);

/// Ids and names of sets. A set stands for those of its weights that have a known mass and are not
/// `taken`; an id that is taken is an error.
[[nodiscard]] std::vector<WeightIndex> read_known_weights(const Field& field, const Lab& lab,
                                                          const std::vector<WeightIndex>& taken);

}  // namespace borda
