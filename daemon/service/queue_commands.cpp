// What people ask of the queue. How it chooses what runs is in queue.cpp.

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "daemon/service/queue_parts.h"

namespace borda {

RunInfo Queue::choose(std::optional<RunId> run, std::string_view verb,
                      const std::function<bool(const RunInfo&)>& fits, bool of_members) {
  if (run) return find(*run);
  std::vector<RunInfo> candidates = unfinished();
  std::erase_if(candidates, [&](const RunInfo& one) {
    return !fits(one) || (one.header.filing.job && !of_members);
  });
  // What is going on, or holding things up, is more likely meant than what merely waits.
  const auto is_prominent = [&](const RunInfo& one) {
    return is_busy(one.id) || one.state == RunState::paused || holds_comparator(one);
  };
  if (std::ranges::any_of(candidates, is_prominent))
    std::erase_if(candidates, std::not_fn(is_prominent));
  if (candidates.size() == 1) return candidates.front();
  if (candidates.empty()) throw NotApplicable(fmt::format("there is no run to {}.", verb));
  std::string numbers;
  for (const RunInfo& one : candidates) numbers += fmt::format(" {}", one.id);
  throw NotApplicable(fmt::format("say which run to {}:{}", verb, numbers));
}

RunId Queue::halt(const RunInfo& run, Halt how) {
  if (run.members.empty() || is_active(run.id)) {
    halt_run(run, how);
  } else {
    halt_job(run, how);
  }
  schedule();
  return run.id;
}

void Queue::halt_run(const RunInfo& run, Halt how) {
  const RunState wanted = how == Halt::abort ? RunState::aborted : RunState::paused;
  if (const auto found = active_.find(run.id); found != active_.end()) {
    if (how == Halt::pause && is_solving(run.id))
      throw NotApplicable(fmt::format("run {} is measured already, and is being solved.", run.id));
    found->second->continue_after_pause = false;
    found->second->session.halt(how);
  } else if (run.state != wanted) {
    if (is_over(run.state) || (how == Halt::pause && !wants_to_start(run))) {
      throw NotApplicable(fmt::format("run {} is {} already.", run.id, name_of(run.state)));
    }
    set_state(run, wanted, fmt::format("{} on request", name_of(wanted)));
  }
}

RunId Queue::pause(std::optional<RunId> run) {
  const auto is_to_measure = [&](const RunInfo& one) {
    return wants_to_start(one) && !is_solving(one.id);
  };
  return halt(choose(run, "pause", is_to_measure), Halt::pause);
}

RunId Queue::abort(std::optional<RunId> run) {
  return halt(choose(run, "abort", [](const RunInfo& /*any*/) { return true; }), Halt::abort);
}

RunId Queue::proceed(std::optional<RunId> run) {
  const auto is_held = [&](const RunInfo& one) {
    return is_active(one.id) ? active_.at(one.id)->session.halt_requested() == Halt::pause
                             : !wants_to_start(one) && !is_over(one.state);
  };
  const RunInfo chosen = choose(run, "continue", [&](const RunInfo& one) {
    return is_held(one) || std::ranges::any_of(members_of(one), is_held);
  });
  if (is_over(chosen.state))
    throw NotApplicable(fmt::format("run {} is {}.", chosen.id, name_of(chosen.state)));
  const std::vector<RunInfo> members = members_of(chosen);
  if (members.empty()) {
    continue_run(chosen);
  } else if (std::ranges::all_of(members, is_over, &RunInfo::state) && has_failed(chosen.state)) {
    throw NotApplicable(fmt::format("{}, so run {} cannot go on.", chosen.reason, chosen.id));
  }
  for (const RunInfo& member : members) {
    if (is_held(member)) continue_run(member);
  }
  schedule();
  return chosen.id;
}

void Queue::continue_run(const RunInfo& run) {
  if (is_active(run.id) && active_.at(run.id)->session.halt_requested() == Halt::pause)
    active_.at(run.id)->continue_after_pause = true;
  if (!wants_to_start(run)) set_state(run, RunState::queued, "continued on request");
}

/// For a job, that of its runs which `status` names as the operator's next task.
RunInfo Queue::choose_asker(std::optional<RunId> run, std::string_view verb) {
  // Without its number, a second Enter must not confirm a loading that nobody has made.
  const bool is_alone = std::ranges::count(unfinished(), false, [](const RunInfo& one) {
                          return one.header.repeats.has_value() && one.state == RunState::queued;
                        }) == 1;
  const auto may_be_meant = [&](const RunInfo& one) {
    return (is_active(one.id) && active_.at(one.id)->person.open_request()) ||
           (is_alone && !first_loading_of(one).empty());
  };
  const RunStatus chosen = status_of(choose(run, verb, may_be_meant, true));
  if (chosen.asker() != nullptr) return chosen.asker()->info;
  if (!chosen.members.empty())
    throw NotApplicable(
        fmt::format("no run of job {} is waiting for the operator.", chosen.info.id));
  return chosen.info;
}

RunId Queue::confirm(std::optional<RunId> run, const std::string& reading) {
  const RunInfo chosen = choose_asker(run, "confirm");
  if (is_early(chosen) && !chosen.header.virtual_time && reading.empty() && !shutting_down_) {
    start_early(chosen);
    return chosen.id;
  }
  operator_of(chosen).confirm(reading);
  return chosen.id;
}

RunId Queue::take_back(std::optional<RunId> run) {
  const RunInfo chosen = choose_asker(run, "take a step back in");
  operator_of(chosen).take_back();
  return chosen.id;
}

RemoteOperator& Queue::operator_of(const RunInfo& run) {
  if (!status_of(run).request)
    throw NotApplicable(fmt::format("run {} is not waiting for the operator.", run.id));
  return active_.at(run.id)->person;
}

RecordedAmendment Queue::amend(CheckedAmendment checked) {
  const RunId run = checked.run.id;
  if (is_busy(run))
    throw NotApplicable(
        fmt::format("run {0} is going on. Wait for it, or stop it with 'borda pause {0}'.", run));
  RecordedAmendment recorded =
      record_amendment(host_.store, std::move(checked), host_.loop.timestamp(), true);
  if (recorded.is_to_be_solved) unrecorded_.erase(run);
  log(run, describe(recorded.amendment));
  schedule();
  return recorded;
}

RunStatus Queue::status_of(RunInfo run) {
  RunStatus status{.load_now = first_loading_of(run)};
  if (is_active(run.id)) {
    status.activity = active_.at(run.id)->session.activity();
    status.request = active_.at(run.id)->person.open_request();
  } else if (!is_over(run.state)) {
    const bool waits = wants_to_start(run) || obstacles_.contains(run.id);
    status.activity.waiting_for = !waits                        ? "'continue' or 'abort'"
                                  : obstacles_.contains(run.id) ? obstacles_.at(run.id)
                                                                : "";
  }
  for (RunInfo& member : members_of(run)) status.members.push_back(status_of(std::move(member)));
  status.info = std::move(run);
  if (const RunStatus* asker = status.asker(); asker != nullptr && asker != &status)
    status.activity.waiting_for = asker->activity.waiting_for;
  return status;
}

std::vector<RunStatus> Queue::status() {
  std::vector<RunStatus> all;
  std::set<RunId> shown;
  for (RunInfo& run : unfinished()) {
    shown.insert(run.members.begin(), run.members.end());
    if (!shown.contains(run.id)) all.push_back(status_of(std::move(run)));
  }
  return all;
}

}  // namespace borda
