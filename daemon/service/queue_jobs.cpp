// What the queue does for jobs and their runs.

#include <fmt/format.h>

#include <algorithm>

#include "daemon/service/queue_parts.h"

namespace borda {

const RunStatus* RunStatus::asker() const {
  const RunStatus* first = request ? this : nullptr;
  for (const RunStatus& member : members) {
    if (member.request && (first == nullptr || member.request->number < first->request->number))
      first = &member;
  }
  return first;
}

std::vector<RunInfo> Queue::members_of(const RunInfo& job) {
  std::vector<RunInfo> members;
  for (const RunId member : job.members) members.push_back(find(member));
  return members;
}

bool Queue::is_busy(RunId run) {
  return is_active(run) || std::ranges::any_of(active_, [run](const auto& one) {
           return one.second->session.info().header.filing.job == run;
         });
}

std::vector<RunInfo> Queue::those_with_their_weights(std::vector<RunInfo> runs) const {
  std::erase_if(runs, [this](const RunInfo& run) {
    return is_active(run.id) ? is_solving(run.id) : !holds_comparator(run);
  });
  return runs;
}

/// Two ordinary runs never wait for each other's weights. They may be of different lab files, in
/// which one id means different weights.
std::optional<std::string> Queue::weights_obstacle(const RunInfo& run,
                                                   const std::vector<RunInfo>& unfinished,
                                                   const std::vector<RunInfo>& claimants) const {
  const Filing& own = run.header.filing;
  for (const RunInfo& other : unfinished) {
    const bool is_measured = other.state == RunState::measured || is_solving(other.id);
    if (std::ranges::count(own.after, other.id) > 0 && !is_measured)
      return fmt::format("run {}", other.id);
  }
  for (const RunInfo& other : claimants) {
    const Filing& others = other.header.filing;
    // Within a job, `after` has seen to it. Two jobless runs count as of one job.
    if (own.job == others.job || run.header.virtual_time || other.header.virtual_time) continue;
    if (const auto weight = own.weight_shared_with(others))
      return fmt::format("the weight {}, which run {} needs first", *weight, other.id);
  }
  return std::nullopt;
}

void Queue::halt_job(const RunInfo& job, Halt how) {
  for (RunInfo member : members_of(job)) {
    member.header.queued = true;  // Also one that only waits for a job in the foreground.
    const bool applies = how == Halt::abort ? !is_over(member.state) : wants_to_start(member);
    if (applies && !is_solving(member.id) && member.state != RunState::measured)
      halt_run(member, how);
  }
  if (how == Halt::abort) set_state(job, RunState::aborted, "aborted on request");
}

}  // namespace borda
