#pragma once

#include <array>
#include <cstdint>
#include <string>

namespace borda {

/// Tells whether the files that a writer has open are still the ones at its database's path. SQLite
/// goes on writing to a file that has been deleted, and reports success.
class FilePresence {
 public:
  enum class Change {
    none,
    written,   ///< Another program has written to the file itself.
    log_gone,  ///< The write-ahead log or its index is deleted or replaced.
    replaced,
    gone,
  };

  /// The connection must be open, with its write-ahead log.
  explicit FilePresence(const std::string& database);

  [[nodiscard]] Change look() const;
  /// The file's present size and time are the writer's own doing, or harmless.
  void accept_writes();
  /// Removes the writer's log and its index, as far as they are still there.
  void remove_side_files() const;

 private:
  struct Status {
    std::uint64_t device = 0;
    std::uint64_t inode = 0;  ///< Zero if there is no such file.
    std::int64_t size = 0;
    std::int64_t modified_ns = 0;

    [[nodiscard]] bool is(const Status& other) const {
      return device == other.device && inode == other.inode;
    }
  };
  [[nodiscard]] static Status status_of(const std::string& path);

  std::array<std::string, 3> paths_;  ///< The database, its log and the log's index.
  std::array<Status, 3> known_;
};

}  // namespace borda
