#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

struct sqlite3;
struct sqlite3_stmt;

namespace borda {

/// The database cannot be read or written.
class StorageError : public std::runtime_error {
 public:
  explicit StorageError(const std::string& message, bool locked = false)
      : std::runtime_error(message), locked_(locked) {}

  /// Another connection holds it for now.
  [[nodiscard]] bool locked() const { return locked_; }

 private:
  bool locked_;
};

namespace sql {

struct Blob {
  std::string bytes;
  friend bool operator==(const Blob&, const Blob&) = default;
};
using Null = std::monostate;
using Value = std::variant<Null, std::int64_t, double, std::string, Blob>;
using Row = std::vector<Value>;

/// The bytes of a text or a blob; empty for anything else.
[[nodiscard]] std::string bytes_of(const Value& value);
/// An integer; 0 for anything else.
[[nodiscard]] std::int64_t integer_of(const Value& value);

/// One SQLite connection. Everything throws StorageError.
class Connection {
 public:
  enum class Access {
    read,
    write,
    read_alone,  ///< Only the file itself, without locks and whatever lies beside it.
  };

  Connection(std::string path, Access access);
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection();

  [[nodiscard]] const std::string& path() const { return path_; }

  /// Runs several statements that need no parameters.
  void script(std::string_view statements);

  /// Runs one statement, which is prepared only once, and hands over each row of its result.
  void each(std::string_view statement, const Row& parameters,
            const std::function<void(const Row&)>& use);
  std::vector<Row> all(std::string_view statement, const Row& parameters = {});
  /// The first column of the first row; null if there is none.
  Value one(std::string_view statement, const Row& parameters = {});
  void run(std::string_view statement, const Row& parameters = {}) { all(statement, parameters); }

  /// Runs `work` in a transaction, which is rolled back if it throws. A writing connection takes
  /// its lock at the start; a reading one sees one moment of the database throughout.
  void transaction(const std::function<void()>& work);

  /// Leaves the emptied write-ahead log and its index in place at the end.
  void keep_side_files();

  /// Nothing more is written to the file itself, not even at the end.
  void leave_file_alone();
  /// By the file itself, and not by its log or the cache: whether it has a write-ahead log.
  [[nodiscard]] bool file_says_wal();

  /// Copies one moment of the whole database into another.
  void copy_to(Connection& target);

 private:
  void check(int code) const;

  std::string path_;
  Access access_;
  sqlite3* handle_ = nullptr;
  std::map<std::string, sqlite3_stmt*, std::less<>> statements_;
};

}  // namespace sql
}  // namespace borda
