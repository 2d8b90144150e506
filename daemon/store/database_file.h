#pragma once

#include <string>

#include "daemon/store/sqlite.h"

/// The database as a file: who may write it, and which format it has.
namespace borda {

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

/// Sets WAL and full synchronisation, and brings a new or older database to today's format.
/// Refuses, untouched, a file that is not ours or that a newer version wrote.
void prepare_for_writing(sql::Connection& connection);

/// The same for a connection that only reads. An older format is migrated by a writer of its own.
void prepare_for_reading(sql::Connection& connection);

}  // namespace borda
