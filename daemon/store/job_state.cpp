#include "daemon/store/job_state.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace borda {

void follow_runs(RunInfo& job, std::span<const RunInfo> runs) {
  using enum RunState;
  job.members.clear();
  job.reason.clear();
  for (const RunInfo& run : runs) {
    job.members.push_back(run.id);
    job.simulated = job.simulated || run.simulated;
  }
  // What is going on comes first, and then what needs a person most.
  constexpr std::array<std::pair<RunState, RunState>, 7> meanings{{{running, running},
                                                                   {measured, running},
                                                                   {suspended, suspended},
                                                                   {stuck, failed},
                                                                   {failed, failed},
                                                                   {paused, paused},
                                                                   {interrupted, interrupted}}};
  for (const auto& [of_run, of_job] : meanings) {
    const auto found = std::ranges::find(runs, of_run, &RunInfo::state);
    if (found == runs.end()) continue;
    job.state = of_job;
    if (of_job != running) job.reason = fmt::format("run {}: {}", found->id, found->reason);
    return;
  }
  const auto aborted_run = std::ranges::find(runs, aborted, &RunInfo::state);
  if (std::ranges::count(runs, queued, &RunInfo::state) > 0) {
    job.state = std::ranges::count(runs, finished, &RunInfo::state) > 0 ? running : queued;
  } else if (aborted_run != runs.end()) {
    job.state = failed;
    job.reason = fmt::format("run {} was aborted", aborted_run->id);
  } else {
    job.state = measured;
  }
}

}  // namespace borda
