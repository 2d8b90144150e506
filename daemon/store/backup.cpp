#include "daemon/store/backup.h"

#include <fmt/format.h>
#include <unistd.h>

#include <filesystem>

namespace borda {

void write_backup(Store& store, const std::string& path) {
  const std::string partial =
      fmt::format("{}.{}.partial", std::filesystem::absolute(path).string(), getpid());
  std::error_code error;
  try {
    sql::Connection copy(partial, sql::Connection::Access::write);
    store.connection().copy_to(copy);
    // Without a write-ahead log, it can be read from a disk that cannot be written.
    copy.script("PRAGMA journal_mode = DELETE");
  } catch (const StorageError&) {
    std::filesystem::remove(partial, error);
    throw;
  }
  std::filesystem::rename(partial, path, error);
  if (!error) return;
  const std::string reason = error.message();
  std::filesystem::remove(partial, error);
  throw StorageError(fmt::format("cannot write {}: {}", path, reason));
}

}  // namespace borda
