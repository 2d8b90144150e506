#pragma once

#include "daemon/model/scheme.h"
#include "daemon/model/snapshot.h"
#include "daemon/store/store.h"

/// The input that `amend --from` puts in place of a run's own.
namespace borda {

/// The files of `mended`, with what Borda had chosen for the run. Throws InputError if they have a
/// mistake, or differ from `current` in what was measured.
[[nodiscard]] Snapshot accept_mended(const Snapshot& current, Snapshot mended,
                                     const RunHeader& header);

/// The lines that differ, in words. None if the files are the same.
[[nodiscard]] std::vector<std::string> changes_between(const Snapshot& current,
                                                       const Snapshot& mended);

}  // namespace borda
