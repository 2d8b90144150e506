#pragma once

#include <string>

#include "daemon/store/store.h"

namespace borda {

/// Copies one moment of the database into a single file, which appears whole or not at all.
/// Throws StorageError.
void write_backup(Store& store, const std::string& path);

}  // namespace borda
