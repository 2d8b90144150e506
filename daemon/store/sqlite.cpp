#include "daemon/store/sqlite.h"

#include <fmt/core.h>
#include <sqlite3.h>

#include <memory>

namespace borda::sql {
namespace {

/// The parameters outlive the statement's use of them, so SQLite need not copy them.
struct Binder {
  sqlite3_stmt* statement;
  int index;

  int operator()(Null /*null*/) const { return sqlite3_bind_null(statement, index); }
  int operator()(std::int64_t value) const { return sqlite3_bind_int64(statement, index, value); }
  int operator()(double value) const { return sqlite3_bind_double(statement, index, value); }
  int operator()(const std::string& text) const {
    return sqlite3_bind_text64(statement, index, text.data(), text.size(), nullptr, SQLITE_UTF8);
  }
  int operator()(const Blob& blob) const {
    return sqlite3_bind_blob64(statement, index, blob.bytes.data(), blob.bytes.size(), nullptr);
  }
};

Value column(sqlite3_stmt* statement, int index) {
  const int type = sqlite3_column_type(statement, index);
  if (type == SQLITE_NULL) return Null{};
  if (type == SQLITE_INTEGER) return std::int64_t{sqlite3_column_int64(statement, index)};
  if (type == SQLITE_FLOAT) return sqlite3_column_double(statement, index);
  const auto* data = static_cast<const char*>(sqlite3_column_blob(statement, index));
  std::string bytes;
  if (data != nullptr) {
    bytes.assign(data, static_cast<std::size_t>(sqlite3_column_bytes(statement, index)));
  }
  return type == SQLITE_TEXT ? Value(std::move(bytes)) : Value(Blob{std::move(bytes)});
}

}  // namespace

std::string bytes_of(const Value& value) {
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  const auto* blob = std::get_if<Blob>(&value);
  return blob != nullptr ? blob->bytes : "";
}

std::int64_t integer_of(const Value& value) {
  const auto* number = std::get_if<std::int64_t>(&value);
  return number != nullptr ? *number : 0;
}

Connection::Connection(std::string path, Access access) : path_(std::move(path)), access_(access) {
  // Counting its memory costs SQLite a lock for each allocation.
  [[maybe_unused]] static const int configured = sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
  int flags =
      access == Access::write ? SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE : SQLITE_OPEN_READONLY;
  std::string name = path_;
  if (access == Access::read_alone) {
    flags |= SQLITE_OPEN_URI;
    name = "file:";
    for (const char c : path_) name += fmt::format("%{:02X}", static_cast<unsigned char>(c));
    name += "?immutable=1";
  }
  if (sqlite3_open_v2(name.c_str(), &handle_, flags | SQLITE_OPEN_NOMUTEX, nullptr) != SQLITE_OK) {
    const std::string reason = std::generic_category().message(sqlite3_system_errno(handle_));
    sqlite3_close(handle_);
    throw StorageError(fmt::format("cannot open the database {}: {}", path_, reason));
  }
  sqlite3_busy_timeout(handle_, 5000);
}

Connection::~Connection() {
  for (const auto& [text, statement] : statements_) sqlite3_finalize(statement);
  sqlite3_close(handle_);
}

void Connection::check(int code) const {
  if (code == SQLITE_OK || code == SQLITE_DONE) return;
  throw StorageError(fmt::format("{}: {}", path_, sqlite3_errmsg(handle_)), code == SQLITE_BUSY);
}

void Connection::script(std::string_view statements) {
  check(sqlite3_exec(handle_, std::string(statements).c_str(), nullptr, nullptr, nullptr));
}

void Connection::each(std::string_view statement, const Row& parameters,
                      const std::function<void(const Row&)>& use) {
  auto found = statements_.find(statement);
  if (found == statements_.end()) {
    sqlite3_stmt* prepared = nullptr;
    check(sqlite3_prepare_v2(handle_, statement.data(), static_cast<int>(statement.size()),
                             &prepared, nullptr));
    found = statements_.emplace(statement, prepared).first;
  }
  const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> active(found->second, sqlite3_reset);
  int index = 0;
  for (const Value& value : parameters) check(std::visit(Binder{active.get(), ++index}, value));

  Row row;
  int code = SQLITE_OK;
  while ((code = sqlite3_step(active.get())) == SQLITE_ROW) {
    row.clear();
    const int columns = sqlite3_column_count(active.get());
    for (int i = 0; i < columns; ++i) row.push_back(column(active.get(), i));
    use(row);
  }
  check(code);
}

std::vector<Row> Connection::all(std::string_view statement, const Row& parameters) {
  std::vector<Row> rows;
  each(statement, parameters, [&](const Row& row) { rows.push_back(row); });
  return rows;
}

Value Connection::one(std::string_view statement, const Row& parameters) {
  const std::vector<Row> rows = all(statement, parameters);
  return rows.empty() ? Value{} : rows.front().front();
}

void Connection::transaction(const std::function<void()>& work) {
  run(access_ == Access::write ? "BEGIN IMMEDIATE" : "BEGIN");
  try {
    work();
    run("COMMIT");
  } catch (...) {
    // This fails only where SQLite has rolled back already.
    sqlite3_exec(handle_, "ROLLBACK", nullptr, nullptr, nullptr);
    throw;
  }
}

void Connection::keep_side_files() {
  int keep = 1;
  sqlite3_file_control(handle_, "main", SQLITE_FCNTL_PERSIST_WAL, &keep);
}

void Connection::leave_file_alone() {
  sqlite3_db_config(handle_, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
}

bool Connection::file_says_wal() {
  sqlite3_file* file = nullptr;
  sqlite3_file_control(handle_, "main", SQLITE_FCNTL_FILE_POINTER, static_cast<void*>(&file));
  char version = 0;  // By SQLite's file format, byte 18 is 2 in that mode.
  return file != nullptr && file->pMethods->xRead(file, &version, 1, 18) == SQLITE_OK &&
         version == 2;
}

void Connection::copy_to(Connection& target) {
  sqlite3_backup* backup = sqlite3_backup_init(target.handle_, "main", handle_, "main");
  if (backup == nullptr) target.check(SQLITE_ERROR);
  const int code = sqlite3_backup_step(backup, -1);
  sqlite3_backup_finish(backup);
  if (code != SQLITE_DONE) {
    throw StorageError(fmt::format("{}: {}", target.path_, sqlite3_errstr(code)));
  }
}

}  // namespace borda::sql
