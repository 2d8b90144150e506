#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "daemon/archive/amending.h"
#include "daemon/service/lookups.h"
#include "daemon/service/remote_operator.h"
#include "daemon/service/service_config.h"
#include "daemon/service/session.h"

namespace borda {

struct RunStatus {
  RunInfo info;
  Activity activity;
  std::string load_now;  ///< What can be loaded and confirmed ahead of its start time.
  std::optional<OpenRequest> request;
  std::vector<RunStatus> members;  ///< Of a job, also those that are over.

  /// Itself or the member that has waited longest for the operator. Null if none is waiting.
  [[nodiscard]] const RunStatus* asker() const;
};

/// The daemon's runs. Those on one comparator go in turn; the others go side by side.
///
/// The queue is the database: every run that is waiting, or was cut off while the daemon had it,
/// starts as soon as its time has come and its comparator is free. A paused or stuck run keeps its
/// comparator until it is continued or aborted; one that is being solved has given it up. The run
/// of a job waits for its weights too. What only jobs need is in queue_jobs.cpp.
class Queue {
 public:
  /// Whatever can start does so when the loop runs. Both arguments outlive it.
  Queue(const Host& host, const ServiceConfig& config);
  ~Queue();

  /// Stores `count` runs of one input, with the words that ask for its first loading. Throws
  /// StorageError.
  std::vector<RunId> submit(RunHeader header, const Snapshot& snapshot, int count,
                            const std::string& first_loading = "",
                            const std::vector<RunHeader>& legs = {});

  /// Each acts on the given run, or on the only one that it could be meant for, and says which.
  /// They throw NotApplicable or StorageError.
  RunId pause(std::optional<RunId> run);
  RunId proceed(std::optional<RunId> run);
  RunId abort(std::optional<RunId> run);
  /// A run that waits for its start time takes its comparator now, and checks its loads.
  RunId confirm(std::optional<RunId> run, const std::string& reading = "");
  RunId take_back(std::optional<RunId> run);

  /// Throws NotApplicable while the run is going on, and whatever `record_amendment` throws.
  RecordedAmendment amend(CheckedAmendment checked);

  /// Every run that is neither finished nor aborted, oldest first. A job has its own runs inside
  /// it.
  [[nodiscard]] std::vector<RunStatus> status();
  [[nodiscard]] RunStatus status_of(RunInfo run);
  /// Throws NotApplicable if there is no such run.
  [[nodiscard]] RunInfo find(RunId run);
  [[nodiscard]] bool is_active(RunId run) const { return active_.contains(run); }
  /// Whether it is active, or any run that measures for it is.
  [[nodiscard]] bool is_busy(RunId run);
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
  [[nodiscard]] RunInfo up_to_date(RunInfo run);
  [[nodiscard]] RemoteOperator& operator_of(const RunInfo& run);
  [[nodiscard]] std::vector<RunInfo> members_of(const RunInfo& job);
  /// What a run waits for beside its comparator. `claimants` have their weights, or are to have
  /// them first.
  [[nodiscard]] std::optional<std::string> weights_obstacle(
      const RunInfo& run, const std::vector<RunInfo>& unfinished,
      const std::vector<RunInfo>& claimants) const;
  [[nodiscard]] std::vector<RunInfo> those_with_their_weights(std::vector<RunInfo> runs) const;
  void halt_job(const RunInfo& job, Halt how);
  void continue_run(const RunInfo& run);
  void halt_run(const RunInfo& run, Halt how);
  [[nodiscard]] RunInfo choose_asker(std::optional<RunId> run, std::string_view verb);
  [[nodiscard]] std::vector<RunInfo> unfinished();
  [[nodiscard]] std::map<std::string, std::string> holders(const std::vector<RunInfo>& runs);
  [[nodiscard]] std::optional<std::string> comparator_of(const RunInfo& run);
  [[nodiscard]] std::string resource_of(const RunInfo& run);
  [[nodiscard]] bool holds_comparator(const RunInfo& run) const;
  [[nodiscard]] RunInfo choose(std::optional<RunId> run, std::string_view verb,
                               const std::function<bool(const RunInfo&)>& fits,
                               bool of_members = false);
  RunId halt(const RunInfo& run, Halt how);

  const Host& host_;
  const ServiceConfig& config_;
  Signal changed_;
  Timer next_schedule_;
  bool shutting_down_ = false;
  std::int64_t
      last_request_;  ///< Begins at the time of day, so that no number comes again after a restart.
  std::map<RunId, Outcome> unrecorded_;     ///< Ends that the database could not be told of.
  std::map<RunId, std::string> obstacles_;  ///< Why each waiting run has not started.
  Lookups<RunId> first_loadings_;           ///< Of the runs that wait for their start time.
  Lookups<std::string> addresses_;  ///< Of comparators on the network, by their ports as written.
  std::map<RunId, std::unique_ptr<Active>> active_;
};

}  // namespace borda
