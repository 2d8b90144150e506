#include "daemon/store/store.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <filesystem>

#include "daemon/store/chain.h"
#include "daemon/text/json.h"
#include "daemon/version.h"

namespace borda {
namespace {

using sql::bytes_of;
using sql::integer_of;

/// A choice is stored among the inputs as JSON, with this before its name and without a path.
constexpr std::string_view choice_prefix = "choice:";

constexpr std::string_view journal_columns =
    "run, seq, utc_us, monotonic_us, kind, instrument, raw, stage, attempt, step, label, "
    "comparison, cycle, side, position, value_mg, temperature_c, pressure_pa, humidity, "
    "dew_point_c, co2, ohms, text, hash";

sql::Value column_value(std::optional<UtcTime> time) {
  return time ? sql::Value(time->time_since_epoch().count()) : sql::Value{};
}

/// An absolute path, since SQLite gives some other names a meaning of their own.
std::string located(const std::string& path, Store::Access access) {
  std::error_code error;
  if (access == Store::Access::read && !std::filesystem::exists(path, error) && !error) {
    throw StorageError(fmt::format("there is no database at {}. Name one with --db.", path));
  }
  return std::filesystem::absolute(path, error).string();
}

std::unique_ptr<WriterLock> lock_for(const std::string& path, Store::Access access) {
  if (access != Store::Access::write) return nullptr;
  auto lock = std::make_unique<WriterLock>(path);
  put_stale_log_aside(path);
  return lock;
}

}  // namespace

Store::Store(const std::string& path, Access access)
    : lock_(lock_for(path, access)),
      was_backup_(lock_ && is_untouched_copy(path)),
      connection_(located(path, access), lock_ ? access : access_for_reading(path)) {
  if (!lock_) {
    prepare_for_reading(connection_);
    return;
  }
  if (was_backup_) {
    migrate(connection_);
    mark_unfinished_runs();
  }
  prepare_for_writing(connection_);
  // The writer's thread runs every instrument, so it must not wait here. Its callers try again.
  connection_.script("PRAGMA busy_timeout = 0");
  presence_.emplace(connection_.path());
}

/// Another program may have checkpointed the log, which is harmless, or copied a file over ours.
bool Store::is_still_whole() {
  try {
    if (!connection_.file_says_wal()) return false;
    sql::Connection fresh(path(), Access::read);
    return bytes_of(fresh.one("PRAGMA quick_check(1)")) == "ok" &&
           fresh.all("SELECT * FROM heads") == connection_.all("SELECT * FROM heads");
  } catch (const StorageError&) {
    return false;
  }
}

const std::optional<std::string>& Store::loss() {
  using enum FilePresence::Change;
  const FilePresence::Change change = presence_ && !loss_ ? presence_->look() : none;
  if (change == none) return loss_;
  if (change == written && is_still_whole()) {
    presence_->accept_writes();
    return loss_;
  }
  constexpr std::array happenings{"", "has been overwritten", "has lost its -wal or -shm file",
                                  "has been replaced by another file", "has been deleted or moved"};
  loss_ =
      fmt::format("the database {} {}", path(), happenings.at(static_cast<std::size_t>(change)));
  file_is_foreign_ = change != log_gone;
  if (file_is_foreign_) connection_.leave_file_alone();
  if (on_loss_) on_loss_();
  return loss_;
}

void Store::remove_side_files() {
  if (file_is_foreign_) presence_->remove_side_files();
}

void Store::write(const std::function<void()>& work) {
  if (writing_) return work();
  if (loss()) throw RecordLost(*loss_);
  writing_ = true;
  try {
    connection_.transaction(work);
  } catch (...) {
    writing_ = false;
    throw;
  }
  writing_ = false;
  if (presence_) presence_->accept_writes();
}

/// Since the backup was made they may have been finished, and other weights loaded.
void Store::mark_unfinished_runs() {
  const Timestamp now{std::chrono::floor<Duration>(std::chrono::steady_clock::now()), wall_clock()};
  for (const RunInfo& run : unfinished()) {
    if (run.header.virtual_time || run.state == RunState::measured || !run.members.empty())
      continue;
    Entry mark = state_entry(now, run.state, run.reason);
    mark.raw = from_backup;
    append(run.id, run.entries, {&mark, 1});
  }
}

std::string Store::first_hash(RunId run) {
  std::string hash;
  const auto link = [&](const sql::Row& row) { hash = next_hash(hash, row); };
  connection_.each(
      "SELECT id, created_utc_us, name, version, virtual_time, queued, comparator_port, "
      "not_before_utc_us, repeats FROM runs WHERE id = ?",
      {run}, link);
  connection_.each("SELECT run, name, path, content FROM inputs WHERE run = ? ORDER BY name", {run},
                   link);
  return hash;
}

RunId Store::insert_run(const RunHeader& header, const Snapshot& snapshot) {
  const RunId run = integer_of(
      connection_.one("INSERT INTO runs VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
                      {column_value(header.created), header.name, std::string(version),
                       std::int64_t{header.virtual_time}, std::int64_t{header.queued},
                       header.comparator_port, column_value(header.not_before),
                       header.repeats ? sql::Value(*header.repeats) : sql::Value{}}));
  const auto store_input = [&](const std::string& name, const SourceFile& file) {
    connection_.run("INSERT INTO inputs VALUES (?, ?, ?, ?)",
                    {run, name, file.path, sql::Blob{file.bytes}});
  };
  store_input("", snapshot.main);
  for (const auto& [name, file] : snapshot.named) store_input(name, file);
  for (const auto& [name, choice] : snapshot.choices)
    store_input(std::string(choice_prefix) + name, {"", to_line(choice)});
  if (header.filing != Filing{})
    store_input(std::string(filing_name), {"", stored_form(header.filing)});
  connection_.run("INSERT INTO heads VALUES (?, 0, ?, 'queued', '', ?, NULL)",
                  {run, sql::Blob{first_hash(run)}, std::int64_t{header.virtual_time}});
  return run;
}

std::vector<RunId> Store::create_runs(RunHeader header, const Snapshot& snapshot, int count,
                                      const std::vector<RunHeader>& legs) {
  std::vector<RunId> runs;
  write([&] {
    for (int i = 0; i < count; ++i) {
      const RunId run = runs.emplace_back(insert_run(header, snapshot));
      header.repeats = run;
      for (RunHeader leg : legs) {
        leg.queued = header.queued;
        leg.not_before = header.not_before;
        leg.filing.job = run;
        for (RunId& earlier : leg.filing.after) earlier += run + 1;
        insert_run(leg, snapshot);
      }
    }
  });
  return runs;
}

void Store::append(RunId run, std::int64_t known, std::span<const Entry> entries) {
  static const std::string insert = fmt::format(
      "INSERT INTO journal ({}) VALUES (?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?)",
      journal_columns);
  write([&] {
    const auto heads = connection_.all(
        "SELECT seq, hash, simulated, last_reading_utc_us, run FROM heads WHERE run = ?", {run});
    std::int64_t seq = heads.empty() ? -1 : integer_of(heads[0][0]);
    if (seq < known || seq - known > std::ssize(entries)) {
      throw BrokenChain(fmt::format("run {}: something else has changed its journal", run));
    }
    sql::Row head = heads[0];
    std::string hash = bytes_of(head[1]);
    for (const Entry& entry : entries.subspan(static_cast<std::size_t>(seq - known))) {
      sql::Row row = to_row(run, ++seq, entry);
      hash = next_hash(hash, row);
      row.emplace_back(sql::Blob{hash});
      connection_.run(insert, row);
      if (entry.kind == EntryKind::state) {
        connection_.run("UPDATE heads SET state = ?, reason = ? WHERE run = ?",
                        {entry.label, entry.text, run});
      }
      if (entry.kind == EntryKind::simulated) head[2] = std::int64_t{1};
      if (entry.kind == EntryKind::reading) head[3] = column_value(entry.time.utc);
    }
    head[0] = seq;
    head[1] = sql::Blob{hash};
    connection_.run(
        "UPDATE heads SET seq = ?, hash = ?, simulated = ?, last_reading_utc_us = ? WHERE run = ?",
        head);
  });
}

Snapshot Store::snapshot(RunId run) {
  Snapshot snapshot;
  connection_.each("SELECT name, path, content FROM inputs WHERE run = ?", {run},
                   [&](const sql::Row& row) {
                     const std::string name = bytes_of(row[0]);
                     const SourceFile file{bytes_of(row[1]), bytes_of(row[2])};
                     if (file.path.empty() && name.starts_with(choice_prefix)) {
                       snapshot.choices[name.substr(choice_prefix.size())] =
                           Json::parse(file.bytes).get<Choice>();
                     } else if (!file.path.empty() || name != filing_name) {
                       (name.empty() ? snapshot.main : snapshot.named[name]) = file;
                     }
                   });
  return snapshot;
}

void Store::read(RunId run, const std::function<void(const Entry&, std::string_view)>& use) {
  const auto broken = [run](const std::string& what) {
    return BrokenChain(fmt::format("run {}: {}", run, what));
  };
  // Rows are only ever added, so the head says where to stop even while a writer goes on.
  const auto heads = connection_.all(
      "SELECT seq, hash, (SELECT coalesce(max(seq), 0) FROM journal WHERE run = ?1), simulated, "
      "virtual_time FROM heads JOIN runs ON id = run WHERE run = ?1",
      {run});
  if (heads.empty()) throw broken("the run is missing");
  const std::int64_t last = integer_of(heads[0][0]);
  if (integer_of(heads[0][2]) > last)
    throw broken(fmt::format("rows were added after row {}", last));

  std::string hash = first_hash(run);
  std::int64_t seq = 0;
  bool simulated = integer_of(heads[0][4]) != 0;
  const auto check = [&](const sql::Row& row) {
    if (integer_of(row[1]) != ++seq) throw broken(fmt::format("row {} is missing", seq));
    hash = next_hash(hash, std::span(row).first(row.size() - 1));
    if (hash != bytes_of(row.back())) {
      throw broken(seq == 1 ? "its input, or row 1, has been altered"
                            : fmt::format("row {} has been altered", seq));
    }
    const Entry entry = to_entry(row);
    simulated = simulated || entry.kind == EntryKind::simulated;
    use(entry, hash);
  };
  connection_.each(fmt::format("SELECT {} FROM journal WHERE run = ? AND seq <= ? ORDER BY seq",
                               journal_columns),
                   {run, last}, check);
  if (seq < last) throw broken(fmt::format("row {} is missing, and all after it", seq + 1));
  if (hash != bytes_of(heads[0][1]) || simulated != (integer_of(heads[0][3]) != 0)) {
    throw broken("its input, or its last row, has been altered");
  }
}

std::string Store::result(RunId run, std::string_view form) {
  return bytes_of(
      connection_.one("SELECT text FROM journal WHERE run = ? AND kind = 'result' AND label = ? "
                      "ORDER BY seq DESC LIMIT 1",
                      {run, std::string(form)}));
}

}  // namespace borda
