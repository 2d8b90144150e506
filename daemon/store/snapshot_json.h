#pragma once

#include "daemon/model/snapshot.h"
#include "daemon/text/json.h"

/// The files of a snapshot, without its choices, as requests and amendments hold them. They go as
/// hexadecimal, since they need not be UTF-8.
namespace borda {

[[nodiscard]] Json files_json(const Snapshot& snapshot);
/// Throws std::exception if it is malformed.
[[nodiscard]] Snapshot files_from(const Json& json);

}  // namespace borda
