#pragma once

#include <string>

#include "daemon/store/verification.h"

namespace borda {

struct Backup {
  std::string path;
  Verification found;
};

/// Copies one moment of the database into a single file, which appears whole or not at all.
/// The copy is verified. One that is damaged gets ".damaged" after its name, so that it cannot be
/// taken for a backup, and what is whole in it is not lost. Throws StorageError.
[[nodiscard]] Backup write_backup(Store& store, const std::string& path);

}  // namespace borda
