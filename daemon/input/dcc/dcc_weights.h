#pragma once

#include <string>
#include <vector>

#include "daemon/formats/yaml.h"
#include "daemon/input/field.h"

namespace borda {

struct DccWeight {
  Node keys;                             ///< As a lab file would give them.
  std::string file;                      ///< That their lines are in.
  std::vector<std::string> other_names;  ///< That the certificate has for it, beside its id.
};

/// The weights of a Digital Calibration Certificate. `request` is the file's name, or a mapping
/// with `file` and perhaps `every_row` and `items`, whose keys are added to the certificate's.
/// docs/dcc.md states the rules. Throws InputError.
[[nodiscard]] std::vector<DccWeight> read_dcc_weights(const SourceFile& file, const Field& request);

}  // namespace borda
