#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "daemon/model/snapshot.h"
#include "daemon/store/database_file.h"
#include "daemon/store/entry.h"
#include "daemon/store/file_presence.h"
#include "daemon/store/filing.h"
#include "daemon/store/sqlite.h"

namespace borda {

/// What is fixed when a run is created.
struct RunHeader {
  UtcTime created;
  std::string name;
  bool virtual_time = false;
  bool queued = false;
  std::string comparator_port;
  std::optional<UtcTime> not_before;
  std::optional<RunId> repeats;  ///< The run before it, in a series of repeats.
  Filing filing;

  /// Nothing was measured: it is a scheme with its data, kept for the history.
  [[nodiscard]] bool typed_in() const { return comparator_port == no_port; }
  static constexpr std::string_view no_port = "typed in";
  /// It only keeps the number of a run that a restored backup did not have.
  [[nodiscard]] bool is_lost() const { return comparator_port == lost_port; }
  static constexpr std::string_view lost_port = "lost";
  /// It measures nothing itself, and holds the result of its runs.
  [[nodiscard]] bool is_job() const { return comparator_port == job_port; }
  static constexpr std::string_view job_port = "job";
};

struct RunInfo {
  RunId id = 0;
  RunHeader header;
  RunState state = RunState::queued;
  std::string reason;
  bool simulated = false;
  std::int64_t entries = 0;
  std::optional<UtcTime> last_reading;
  /// The runs that measure for it, until they are all solved together. Meanwhile its state and its
  /// reason follow from theirs.
  std::vector<RunId> members;
};

/// The journal does not match its hashes.
class BrokenChain : public StorageError {
 public:
  using StorageError::StorageError;
};

/// The database has been deleted or replaced under its writer. Trying again cannot help.
class RecordLost : public StorageError {
 public:
  using StorageError::StorageError;
};

/// Every run of a laboratory, in one SQLite file. Everything throws StorageError.
class Store {
 public:
  using Access = sql::Connection::Access;

  /// For writing, creates the file if need be and takes the writer's lock. If the file is a
  /// backup, its unfinished runs are marked, so that none goes on unasked.
  Store(const std::string& path, Access access);

  [[nodiscard]] const std::string& path() const { return connection_.path(); }

  /// Of a writer: what has become of its file, if that is no longer at its path. From then on each
  /// write throws RecordLost, but what was written before can still be read and copied.
  [[nodiscard]] const std::optional<std::string>& loss();
  /// Has this called when a loss is first seen.
  void when_lost(std::function<void()> action) { on_loss_ = std::move(action); }
  /// After a loss, and once all is saved: its log must not be applied to the file that is there
  /// now.
  void remove_side_files();

  /// Stores `count` queued runs of the same input, each repeating the one before: all or none.
  /// Each is followed by a run for each of the `legs`, whose `after` counts legs from 0. Those are
  /// not among the numbers that it gives.
  std::vector<RunId> create_runs(RunHeader header, const Snapshot& snapshot, int count = 1,
                                 const std::vector<RunHeader>& legs = {});
  /// Makes all writes of `work` one transaction.
  void write(const std::function<void()>& work);

  /// Appends, in one synchronous transaction, entries that are to follow the first `known` of the
  /// run. Those that an earlier call has stored although it failed are not stored twice.
  void append(RunId run, std::int64_t known, std::span<const Entry> entries);

  [[nodiscard]] std::optional<RunInfo> find(RunId run);
  /// The latest `most` runs, oldest first.
  [[nodiscard]] std::vector<RunInfo> latest(int most);
  /// The runs that are neither finished nor aborted, oldest first.
  [[nodiscard]] std::vector<RunInfo> unfinished();
  /// Those that measure for this one, or have done so, oldest first.
  [[nodiscard]] std::vector<RunInfo> runs_for(RunId job);
  /// The `most` runs that have last had a reading of real instruments, the latest first.
  [[nodiscard]] std::vector<RunInfo> latest_measured(int most);

  [[nodiscard]] Snapshot snapshot(RunId run);

  /// Hands over every entry of a run in order, each with its hash, and checks the chain on the way.
  /// Throws BrokenChain, naming the row, if the input or an entry is altered or missing.
  void read(RunId run, const std::function<void(const Entry&, std::string_view hash)>& use);

  /// The latest stored result of a finished run. `form` is "json" or "text".
  [[nodiscard]] std::string result(RunId run, std::string_view form);

  /// The runs whose results are in the history now.
  [[nodiscard]] std::vector<RunId> accepted();

  /// The highest number that a run has ever had.
  [[nodiscard]] RunId last_id();

  /// For checks of the file itself, and backups.
  [[nodiscard]] sql::Connection& connection() { return connection_; }

 private:
  [[nodiscard]] std::vector<RunInfo> select(std::string_view condition, const sql::Row& parameters);
  void mark_unfinished_runs();
  RunId insert_run(const RunHeader& header, const Snapshot& snapshot);
  [[nodiscard]] bool is_still_whole();
  [[nodiscard]] std::string first_hash(RunId run);

  std::unique_ptr<WriterLock> lock_;
  bool was_backup_;
  sql::Connection connection_;
  std::optional<FilePresence> presence_;
  std::optional<std::string> loss_;
  bool file_is_foreign_ = false;
  bool writing_ = false;
  std::function<void()> on_loss_;
};

}  // namespace borda
