#include "daemon/store/database_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <chrono>
#include <filesystem>
#include <fstream>

#include "daemon/embedded.h"

namespace borda {
namespace {

constexpr std::int64_t application_id = 0x426F7264;  // "Bord"

/// Format n is the result of the first n.
std::vector<EmbeddedFile> migrations() {
  return embedded_files("schema/0");
}

std::string lock_path(const std::string& database) {
  return real_path(database) + ".lock";
}

/// A lock of the open file, not the process, which another process can test without taking it.
struct flock whole_file() {
  struct flock lock {};
  lock.l_type = F_WRLCK;
  lock.l_whence = SEEK_SET;
  return lock;
}

/// The number of migrations that the database has had.
std::size_t format_of(sql::Connection& connection) {
  if (sql::integer_of(connection.one("SELECT count(*) FROM sqlite_schema")) == 0) return 0;
  if (sql::integer_of(connection.one("PRAGMA application_id")) != application_id) {
    throw StorageError(connection.path() + " is not a Borda database. Choose another with --db.");
  }
  const auto format =
      static_cast<std::size_t>(sql::integer_of(connection.one("PRAGMA user_version")));
  if (format > migrations().size()) {
    throw StorageError(
        fmt::format("{} has format {}, and this version knows only up to {}. Use the "
                    "newer Borda that wrote it.",
                    connection.path(), format, migrations().size()));
  }
  return format;
}

}  // namespace

std::string real_path(const std::string& database) {
  std::error_code error;
  const auto real = std::filesystem::weakly_canonical(std::filesystem::absolute(database), error);
  return error ? database : real.string();
}

WriterLock::WriterLock(const std::string& database) {
  std::error_code ignored;  // If the folder cannot be made, opening says why.
  std::filesystem::create_directories(std::filesystem::path(database).parent_path(), ignored);
  descriptor_ = ::open(lock_path(database).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor_ < 0) {
    throw StorageError(fmt::format("cannot write the database {}: {}. Choose another with --db.",
                                   database, std::generic_category().message(errno)));
  }
  struct flock lock = whole_file();
  if (fcntl(descriptor_, F_OFD_SETLK, &lock) != 0) {
    ::close(descriptor_);
    throw StorageError(
        fmt::format(
            "the database {} is in use by another Borda. If that is the daemon, use "
            "'borda submit' or 'borda continue'; otherwise wait, or choose another with --db.",
            database),
        true);
  }
}

WriterLock::~WriterLock() {
  ::close(descriptor_);
}

bool WriterLock::is_held(const std::string& database) {
  const int descriptor = ::open(lock_path(database).c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return false;
  struct flock lock = whole_file();
  const bool held = fcntl(descriptor, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
  ::close(descriptor);
  return held;
}

void rename_durably(const std::string& from, const std::string& to) {
  std::error_code error;
  std::filesystem::rename(from, to, error);
  if (error) throw StorageError(fmt::format("cannot write {}: {}", to, error.message()));
  const std::string folder = std::filesystem::absolute(to).parent_path();
  const int descriptor = ::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return;  // A folder that may be written need not be readable.
  fsync(descriptor);
  ::close(descriptor);
}

bool is_untouched_copy(const std::string& database) {
  // By SQLite's file format: byte 18 is 1 without a write-ahead log, and the id begins at byte 68.
  std::string header(72, '\0');
  std::ifstream(database, std::ios::binary).read(header.data(), std::ssize(header));
  return header[18] == 1 && header.ends_with("Bord");
}

sql::Connection::Access access_for_reading(const std::string& database) {
  using Access = sql::Connection::Access;
  if (WriterLock::is_held(database)) return Access::read;
  const std::filesystem::path file = real_path(database);
  std::error_code error;
  const bool has_log = std::filesystem::exists(file.string() + "-wal", error);
  const bool alone =
      has_log ? is_untouched_copy(file) : access(file.parent_path().c_str(), W_OK) != 0;
  return alone ? Access::read_alone : Access::read;
}

void put_stale_log_aside(const std::string& database) {
  const std::string file = real_path(database);
  std::error_code error;
  const std::uintmax_t logged = std::filesystem::file_size(file + "-wal", error);
  if (error || (std::filesystem::exists(file, error) && !is_untouched_copy(file))) return;
  const auto now = std::chrono::system_clock::to_time_t(std::chrono::system_clock::now());
  if (logged > 0) rename_durably(file + "-wal", fmt::format("{}-wal.stale-{}", file, now));
  for (const char* suffix : {"-wal", "-shm"}) std::filesystem::remove(file + suffix, error);
}

void migrate(sql::Connection& connection) {
  for (std::size_t next = format_of(connection); next < migrations().size(); ++next) {
    connection.transaction([&] {
      connection.script(migrations()[next].text);
      connection.script(fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}",
                                    application_id, next + 1));
    });
  }
}

void prepare_for_writing(sql::Connection& connection) {
  std::ignore = format_of(connection);
  if (sql::bytes_of(connection.one("PRAGMA journal_mode = WAL")) != "wal") {
    throw StorageError(connection.path() +
                       " cannot have a write-ahead log. Put it on a local disk.");
  }
  connection.script(
      "PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON; PRAGMA journal_size_limit = 8388608");
  // Without them, no tool can read it for someone who may not write to its folder.
  connection.keep_side_files();
  migrate(connection);
}

void prepare_for_reading(sql::Connection& connection) {
  if (format_of(connection) == migrations().size()) return;
  const WriterLock lock(connection.path());
  sql::Connection writer(connection.path(), sql::Connection::Access::write);
  prepare_for_writing(writer);
}

}  // namespace borda
