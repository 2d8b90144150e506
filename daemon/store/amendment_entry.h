#pragma once

#include "daemon/model/amendment.h"
#include "daemon/store/entry.h"

namespace borda {

[[nodiscard]] Entry amendment_entry(const Amendment& amendment, Timestamp now);

/// Throws StorageError for an action of a later version, since ignoring it would give a wrong
/// result.
[[nodiscard]] Amendment amendment_of(const Entry& entry);

}  // namespace borda
