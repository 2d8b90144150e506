#pragma once

#include <functional>
#include <optional>

#include "daemon/cli/commands.h"
#include "daemon/evaluation/result.h"
#include "daemon/formats/yaml.h"
#include "daemon/input/scheme_reader.h"
#include "daemon/model/validity.h"

namespace borda::cli {

/// Opens the command's database for reading, when it is first called. `options` must outlive it.
[[nodiscard]] std::function<Store&()> database_on_demand(const Options& options);

/// The command's scheme, whose warnings are printed.
[[nodiscard]] Scheme read_scheme_file(const Options& options, Purpose purpose,
                                      const StoredSchemes& stored = {});

/// For each certificate that has run out, or will within 30 days. For data that were measured on a
/// `day`, only for those that had run out by then.
[[nodiscard]] std::vector<Diagnostic> expiry_warnings(const Options& options,
                                                      const std::vector<Validity>& validities,
                                                      std::optional<UtcTime> day = {});

/// A lab or scheme that has been read, as a document that can be written anywhere: with the full
/// paths of the files that it names, and with its lab inside it if asked.
[[nodiscard]] Node self_contained(Sources& sources, bool with_lab);

/// The result of the command's scheme, or of its --run, with any --details.
[[nodiscard]] Result result_for(const Options& options);

}  // namespace borda::cli
