#pragma once

#include <functional>
#include <vector>

#include "daemon/store/progress.h"
#include "daemon/store/store.h"
#include "drivers/async/signal.h"

namespace borda {

/// Writes one run's journal, and keeps its progress in step with it.
///
/// Entries wait in memory until the next commit, so a reading, the raw lines that led to it and the
/// end of its stage cost one synchronous write together. After a failed commit they wait on.
class Recorder {
 public:
  enum class Durability {
    each_commit,  ///< For real instruments.
    batched,      ///< For virtual time, where the disk would be most of the night.
  };

  /// Reads what the run's journal holds so far. It hands each of those entries to `seen`, and each
  /// that is added later.
  Recorder(Store& store, RunId run, Loop& loop, Durability durability,
           std::function<void(const Entry&)> seen = {});

  [[nodiscard]] const Progress& progress() const { return progress_; }

  void add(Entry entry);

  /// Makes the entries durable, unless they are batched and few. Waits up to 5 s for another
  /// program's lock, without holding up the loop. Throws StorageError.
  Task<> commit();
  /// Makes them durable in any case, and waits as long as it is told, on the clock of `loop`.
  Task<> flush(Loop& loop, Duration patience);
  /// Tries to commit. A failure is left for the next `commit` to meet and report.
  void offer() noexcept;

 private:
  [[nodiscard]] bool is_due() const;
  void write();
  void note_clock_step(const Timestamp& time);

  Store& store_;
  RunId run_;
  Loop& loop_;
  Durability durability_;
  std::function<void(const Entry&)> seen_;
  Progress progress_;
  std::int64_t stored_ = 0;
  std::vector<Entry> waiting_;
  Duration clock_offset_;
  Timer late_flush_;
};

}  // namespace borda
