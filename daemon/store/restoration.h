#pragma once

#include <string>
#include <vector>

#include "daemon/store/store.h"

namespace borda {

struct Restored {
  std::string earlier_file;  ///< Where the database that was there is now. Empty if there was none.
  RunId last_kept = 0;       ///< The backup's highest number.
  RunId last_used = 0;       ///< The numbers up to this one are not given again.
  std::vector<RunId> held;   ///< Unfinished runs, which wait to be continued or aborted.
  /// The numbers of those that were issued after the backup, and are taken over.
  std::vector<std::string> certificates;
  bool may_lack_certificates = false;  ///< The database that was there could not be asked.
};

/// Puts a copy of a backup in a database's place, and keeps what was there under another name. Each
/// number that the backup lacks, up to `last_used` or the highest in the database that it replaces,
/// gets an aborted run that says so. One more such run keeps the certificates that only that
/// database has. Throws StorageError, also if the database is in use.
[[nodiscard]] Restored restore_backup(Store& backup, const std::string& database, RunId last_used,
                                      UtcTime now);

/// A path beside the database that says what the file is and when it was made, and is not taken:
/// "borda-rescued-20261218T170000Z.db".
[[nodiscard]] std::string dated_path(const std::string& database, std::string_view what,
                                     UtcTime now);

}  // namespace borda
