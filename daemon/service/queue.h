#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "daemon/service/lookups.h"
#include "daemon/service/service_config.h"
#include "daemon/service/session.h"

namespace borda {

/// A command makes no sense for the run's state, or for any run.
class NotApplicable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct RunStatus {
  RunInfo info;
  Activity activity;
  std::string load_now;  ///< What can be loaded and confirmed ahead of its start time.
};

/// The daemon's runs. Those on one comparator go in turn; the others go side by side.
///
/// The queue is the database: every run that is waiting, or was cut off while the daemon had it,
/// starts as soon as its time has come and its comparator is free. A paused or stuck run keeps its
/// comparator until it is continued or aborted; one that is being solved has given it up.
class Queue {
 public:
  /// Whatever can start does so when the loop runs. Both arguments outlive it.
  Queue(const Host& host, const ServiceConfig& config);
  ~Queue();

  /// Stores `count` runs of one input, with the words that ask for its first loading. Throws
  /// StorageError.
  std::vector<RunId> submit(RunHeader header, const Snapshot& snapshot, int count,
                            const std::string& first_loading = "");

  /// Each acts on the given run, or on the only one that it could be meant for, and says which.
  /// They throw NotApplicable or StorageError.
  RunId pause(std::optional<RunId> run);
  RunId proceed(std::optional<RunId> run);
  RunId abort(std::optional<RunId> run);
  /// A run that waits for its start time takes its comparator now, and checks its loads.
  RunId confirm(std::optional<RunId> run, const std::string& reading = "");

  /// Every run that is neither finished nor aborted, oldest first.
  [[nodiscard]] std::vector<RunStatus> status();
  /// Throws NotApplicable if there is no such run.
  [[nodiscard]] RunInfo find(RunId run);
  [[nodiscard]] bool is_active(RunId run) const { return active_.contains(run); }
  /// Whether it is active, and has nothing left to measure.
  [[nodiscard]] bool is_solving(RunId run) const;
  [[nodiscard]] bool idle() const { return active_.empty(); }

  /// Notified whenever a run starts, ends or changes its place in the queue.
  [[nodiscard]] Signal& changed() { return changed_; }

  /// Interrupts every run and starts no more. It is done when `idle`.
  void shut_down();

 private:
  struct Active;

  void schedule();
  void retire_ended();
  void log(RunId run, const std::string& text) const;
  void schedule_soon();
  void start(const RunInfo& run, bool loaded_early = false);
  void start_early(const RunInfo& run);
  [[nodiscard]] bool is_early(const RunInfo& run) const;
  [[nodiscard]] std::string first_loading_of(const RunInfo& run);
  void set_state(const RunInfo& run, RunState state, const std::string& reason);
  [[nodiscard]] RunInfo up_to_date(RunInfo run) const;
  [[nodiscard]] std::vector<RunInfo> unfinished();
  [[nodiscard]] std::map<std::string, std::string> holders(const std::vector<RunInfo>& runs);
  [[nodiscard]] std::optional<std::string> comparator_of(const RunInfo& run);
  [[nodiscard]] std::string resource_of(const RunInfo& run);
  [[nodiscard]] bool holds_comparator(const RunInfo& run) const;
  [[nodiscard]] RunInfo choose(std::optional<RunId> run, std::string_view verb,
                               const std::function<bool(const RunInfo&)>& fits);
  RunId halt(const RunInfo& run, Halt how);

  const Host& host_;
  const ServiceConfig& config_;
  Signal changed_;
  Timer next_schedule_;
  bool shutting_down_ = false;
  std::map<RunId, Outcome> unrecorded_;     ///< Ends that the database could not be told of.
  std::map<RunId, std::string> obstacles_;  ///< Why each waiting run has not started.
  Lookups<RunId> first_loadings_;           ///< Of the runs that wait for their start time.
  Lookups<std::string> addresses_;  ///< Of comparators on the network, by their ports as written.
  std::map<RunId, std::unique_ptr<Active>> active_;
};

}  // namespace borda
