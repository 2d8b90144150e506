#include "daemon/store/file_presence.h"

#include <sys/stat.h>
#include <unistd.h>

#include "daemon/store/database_file.h"

namespace borda {

FilePresence::FilePresence(const std::string& database)
    : paths_{database, real_path(database) + "-wal", real_path(database) + "-shm"},
      known_{status_of(paths_[0]), status_of(paths_[1]), status_of(paths_[2])} {}

FilePresence::Status FilePresence::status_of(const std::string& path) {
  struct stat found {};
  if (stat(path.c_str(), &found) != 0) return {};
  return {found.st_dev, found.st_ino, found.st_size,
          found.st_mtim.tv_sec * 1'000'000'000 + found.st_mtim.tv_nsec};
}

FilePresence::Change FilePresence::look() const {
  const Status now = status_of(paths_[0]);
  if (now.inode == 0) return Change::gone;
  if (!now.is(known_[0])) return Change::replaced;
  if (!status_of(paths_[1]).is(known_[1]) || !status_of(paths_[2]).is(known_[2]))
    return Change::log_gone;
  const bool same = now.size == known_[0].size && now.modified_ns == known_[0].modified_ns;
  return same ? Change::none : Change::written;
}

void FilePresence::accept_writes() {
  if (const Status now = status_of(paths_[0]); now.is(known_[0])) known_[0] = now;
}

void FilePresence::remove_side_files() const {
  for (const std::size_t side : {1U, 2U}) {
    if (status_of(paths_.at(side)).is(known_.at(side))) unlink(paths_.at(side).c_str());
  }
}

}  // namespace borda
