#include "daemon/store/backup.h"

#include <fmt/format.h>
#include <unistd.h>

#include <filesystem>

namespace borda {

namespace {

Verification verify_file(const std::string& path) {
  try {
    Store copy(path, Store::Access::read);
    return verify_store(copy);
  } catch (const StorageError& error) {
    return {.problems = {error.what()}};
  }
}

}  // namespace

Backup write_backup(Store& store, const std::string& path) {
  const std::string partial =
      fmt::format("{}.{}.partial", std::filesystem::absolute(path).string(), getpid());
  std::error_code error;
  try {
    sql::Connection copy(partial, sql::Connection::Access::write);
    store.connection().copy_to(copy);
    // Without a write-ahead log, it can be read from a disk that cannot be written.
    copy.script("PRAGMA journal_mode = DELETE");
  } catch (const StorageError&) {
    for (const char* suffix : {"", "-wal", "-shm"})
      std::filesystem::remove(partial + suffix, error);
    throw;
  }
  Backup backup{path, verify_file(partial)};
  for (std::string& problem : backup.found.problems) {
    if (const std::size_t at = problem.find(partial); at != std::string::npos)
      problem.replace(at, partial.size(), store.path());
  }
  if (!backup.found.problems.empty()) backup.path += ".damaged";
  try {
    rename_durably(partial, backup.path);
  } catch (const StorageError&) {
    std::filesystem::remove(partial, error);
    throw;
  }
  return backup;
}

}  // namespace borda
