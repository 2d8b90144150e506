#pragma once

#include <string>

#include "daemon/store/sqlite.h"

/// The database as a file: who may write it, and which format it has.
namespace borda {

/// With its links followed, as SQLite names the files beside it.
[[nodiscard]] std::string real_path(const std::string& database);

/// The right to write a database, which one process has at a time. SQLite before 3.51.3 can corrupt
/// a WAL that two connections write. The lock is on a file beside it, and dies with its process.
class WriterLock {
 public:
  /// Makes the database's folder if need be. Throws StorageError if another process has the lock.
  explicit WriterLock(const std::string& database);
  WriterLock(const WriterLock&) = delete;
  WriterLock& operator=(const WriterLock&) = delete;
  ~WriterLock();

  [[nodiscard]] static bool is_held(const std::string& database);

 private:
  int descriptor_ = -1;
};

/// Ends when the new name would outlast a power cut. Throws StorageError.
void rename_durably(const std::string& from, const std::string& to);

/// Whether the file is a backup that no writer has had yet. Ask before this process opens it, since
/// closing any descriptor of a file drops the process's locks on it.
[[nodiscard]] bool is_untouched_copy(const std::string& database);

/// How a reader must open it. A write-ahead log beside a backup is another database's, and someone
/// who may not write to the folder cannot make one that is missing.
[[nodiscard]] sql::Connection::Access access_for_reading(const std::string& database);

/// Moves a write-ahead log that belongs to another file out of a writer's way. SQLite would apply
/// it to a backup that has been put in that file's place, or delete it where the file has gone.
void put_stale_log_aside(const std::string& database);

/// Brings a new or older database to today's format.
void migrate(sql::Connection& connection);

/// Sets WAL and full synchronisation, and brings a new or older database to today's format.
/// Refuses, untouched, a file that is not ours or that a newer version wrote.
void prepare_for_writing(sql::Connection& connection);

/// The same for a connection that only reads. An older format is migrated by a writer of its own.
void prepare_for_reading(sql::Connection& connection);

}  // namespace borda
