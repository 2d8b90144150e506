#include "daemon/service/queue.h"

#include <fmt/core.h>

#include <algorithm>

#include "daemon/archive/stored_run.h"
#include "daemon/plan/wording.h"
#include "daemon/service/queue_parts.h"
#include "daemon/service/remote_operator.h"
#include "daemon/store/job_state.h"
#include "daemon/text/numbers.h"

namespace borda {
using namespace std::chrono_literals;

Queue::Queue(const Host& host, const ServiceConfig& config)
    : host_(host),
      config_(config),
      changed_(host.loop),
      next_schedule_(host.loop),
      last_request_(host.loop.utc().time_since_epoch().count()),
      first_loadings_(host.loop, [] {}),
      addresses_(host.loop, [this] { schedule_soon(); }) {
  for (const RunInfo& run : host.store.unfinished()) {
    if (host.live != nullptr && (run.last_reading || !run.members.empty()))
      host.live->refresh(run, LiveView::Occasion::state);
  }
  schedule_soon();
}

void Queue::schedule_soon() {
  next_schedule_.set_after(0s, [this] { schedule(); });
}

Queue::~Queue() = default;

RunInfo Queue::up_to_date(RunInfo run) {
  if (!run.members.empty()) follow_runs(run, members_of(run));
  if (const auto found = unrecorded_.find(run.id); found != unrecorded_.end()) {
    run.state = found->second.state;
    run.reason = found->second.reason;
  }
  if (const auto found = active_.find(run.id); found != active_.end()) {
    const bool suspended = found->second->session.suspended();
    if (!suspended) run.reason.clear();
    run.state = suspended ? RunState::suspended : RunState::running;
  }
  return run;
}

std::vector<RunInfo> Queue::unfinished() {
  std::vector<RunInfo> runs = host_.store.unfinished();
  for (RunInfo& run : runs) run = up_to_date(std::move(run));
  std::erase_if(runs, [](const RunInfo& run) { return is_over(run.state); });
  // A job that was cut off in the foreground is taken up with the runs that it had not begun.
  for (RunInfo& run : runs) {
    const auto job = std::ranges::find(runs, run.header.filing.job.value_or(0), &RunInfo::id);
    if (job != runs.end() && run.state == RunState::queued && was_cut_off(*job))
      run.header.queued = true;
  }
  return runs;
}

RunInfo Queue::find(RunId run) {
  const std::optional<RunInfo> found = host_.store.find(run);
  if (!found) throw NotApplicable(fmt::format("there is no run {}. 'borda runs' lists them.", run));
  return up_to_date(*found);
}

bool Queue::is_solving(RunId run) const {
  return is_active(run) && active_.at(run)->session.only_solves();
}

bool Queue::holds_comparator(const RunInfo& run) const {
  if (run.header.virtual_time || run.header.is_job() || !run.members.empty()) return false;
  if (run.state == RunState::failed) return config_.hold_after_failure && run.header.queued;
  return run.state == RunState::stuck || (run.state == RunState::paused && run.last_reading);
}

void Queue::log(RunId run, const std::string& text) const {
  host_.log.write({Level::info, host_.loop.utc(), fmt::format("run {}: {}", run, text), run});
}

/// Nothing while its host is being looked up.
std::optional<std::string> Queue::comparator_of(const RunInfo& run) {
  const std::optional<TcpEndpoint> tcp = parse_tcp_endpoint(run.header.comparator_port);
  if (!tcp) return canonical_port(run.header.comparator_port);
  return addresses_.get(run.header.comparator_port, [&]() -> std::function<std::string()> {
    return [endpoint = *tcp] { return resolved_address(endpoint); };
  });
}

/// What only one run can have at a time. Simulated runs take turns at the processor.
std::string Queue::resource_of(const RunInfo& run) {
  if (run.header.virtual_time) return "the simulator";
  const std::optional<std::string> known = comparator_of(run);
  return known ? *known : canonical_port(run.header.comparator_port);
}

bool Queue::is_early(const RunInfo& run) const {
  return run.header.not_before > host_.loop.utc() && run.state == RunState::queued &&
         !run.last_reading;
}

std::string Queue::first_loading_of(const RunInfo& run) {
  if (!is_early(run) || run.header.virtual_time || run.header.repeats ||
      !run.header.filing.after.empty())
    return "";
  const auto make_work = [&]() -> std::function<std::string()> {
    return [snapshot = host_.store.snapshot(run.id), header = run.header] {
      return ask_for_first_loading(read_stored_scheme(snapshot, header).scheme);
    };
  };
  return first_loadings_.get(run.id, make_work).value_or("");
}

void Queue::start_early(const RunInfo& run) {
  const std::vector<RunInfo> runs = unfinished();
  if (const auto obstacle = weights_obstacle(run, runs, those_with_their_weights(runs)))
    throw NotApplicable(
        fmt::format("run {} cannot be loaded yet, since it waits for {}.", run.id, *obstacle));
  const std::map<std::string, std::string> taken = holders(runs);
  if (const auto holder = taken.find(resource_of(run)); holder != taken.end()) {
    throw NotApplicable(
        fmt::format("run {} cannot be loaded yet, since its comparator belongs to {}.", run.id,
                    holder->second));
  }
  log(run.id, "loaded ahead of its start time");
  start(run, true);
  changed_.notify();
}

void Queue::start(const RunInfo& run, bool loaded_early) {
  first_loadings_.forget(run.id);
  Active& active =
      *(active_[run.id] = std::make_unique<Active>(host_, run, resource_of(run), last_request_));
  active.session.vet_with([this](const Scheme& scheme, const std::string& file) {
    config_.require_allowed_ports(scheme, file);
  });
  if (loaded_early) active.session.confirm_first_loading();
  active.session.when_measured([this] { schedule_soon(); });
  active.job.emplace(active.session.run(), [this] { schedule_soon(); });
}

void Queue::retire_ended() {
  for (auto next = active_.begin(); next != active_.end();) {
    const auto current = next++;
    if (!current->second->job->done()) continue;
    const RunId id = current->first;
    const Outcome outcome = unrecorded_[id] = current->second->job->result();
    const bool go_on = current->second->continue_after_pause && outcome.state == RunState::paused;
    active_.erase(current);
    if (host_.store.loss()) continue;
    const RunInfo stored = host_.store.find(id).value();
    if (stored.state == outcome.state) unrecorded_.erase(id);
    if (go_on) set_state(stored, RunState::queued, "continued on request");
    // A run that began in the foreground is the daemon's now, and must come back with it.
    if (outcome.state == RunState::interrupted && !stored.header.queued) {
      set_state(stored, RunState::queued, "queued for the daemon's next start");
    }
  }
}

/// Who has each resource that is taken. A run that is being solved has none.
std::map<std::string, std::string> Queue::holders(const std::vector<RunInfo>& runs) {
  // A simulation may be measured far faster than it is solved, and each solution takes memory.
  constexpr int most_simulations_solving = 8;
  int simulations_solving = 0;
  std::map<std::string, std::string> taken;
  for (const auto& [id, active] : active_) {
    if (!active->session.only_solves()) {
      taken[active->resource] = fmt::format("run {}", id);
    } else if (active->session.info().header.virtual_time &&
               ++simulations_solving == most_simulations_solving) {
      taken.emplace(active->resource, "earlier simulations to be solved");
    }
  }
  for (const RunInfo& run : runs) {
    if (!holds_comparator(run)) continue;
    taken.emplace(resource_of(run), fmt::format("run {}, which is {}: continue or abort it", run.id,
                                                name_of(run.state)));
  }
  return taken;
}

void Queue::schedule() {
  changed_.notify();
  Duration look_again = Duration::max();
  try {
    retire_ended();
    if (shutting_down_ || host_.store.loss()) return;
    std::vector<RunInfo> runs = unfinished();
    // Until every name is known, it is not known which runs want one comparator.
    const auto unknown = std::ranges::count_if(runs, [this](const RunInfo& run) {
      return !run.header.virtual_time && parse_tcp_endpoint(run.header.comparator_port) &&
             !comparator_of(run);
    });
    std::map<std::string, std::string> taken = holders(runs);
    const std::vector<RunInfo> all = runs;
    std::vector<RunInfo> claimants = those_with_their_weights(all);
    std::erase_if(runs, [&](const RunInfo& run) {
      return is_active(run.id) || !wants_to_start(run) ||
             (!run.members.empty() && run.state != RunState::measured);
    });
    // A run that has begun has its weights on the exchanger.
    std::ranges::stable_sort(runs, {}, [](const RunInfo& run) { return !run.last_reading; });

    obstacles_.clear();
    for (const RunInfo& run : runs) {
      if (is_early(run)) {
        const Duration early = *run.header.not_before - host_.loop.utc();
        std::ignore = first_loading_of(run);  // So that it is known when someone asks.
        obstacles_[run.id] = "its start time, " + format_clock(*run.header.not_before);
        // The calendar clock may be stepped in the meantime.
        look_again = std::min<Duration>({look_again, early, 1min});
      } else if (unknown > 0 && parse_tcp_endpoint(run.header.comparator_port)) {
        obstacles_[run.id] = "the address of its comparator";
      } else if (run.state == RunState::measured) {
        start(run);
      } else {
        std::optional<std::string> obstacle = weights_obstacle(run, all, claimants);
        if (!obstacle && !taken.emplace(resource_of(run), fmt::format("run {}", run.id)).second)
          obstacle = taken.at(resource_of(run));
        if (obstacle) obstacles_[run.id] = *obstacle;
        if (!obstacle) start(run);
        // No later run may carry off the weights of a job that is going on.
        const auto job = std::ranges::find(all, run.header.filing.job.value_or(0), &RunInfo::id);
        if (!obstacle || (job != all.end() && wants_to_start(*job))) claimants.push_back(run);
      }
    }
  } catch (const StorageError& error) {
    host_.log.write({Level::error, host_.loop.utc(), fmt::format("the queue: {}", error.what())});
    look_again = 10s;
  }
  const bool some_ended =
      std::ranges::any_of(active_, [](const auto& entry) { return entry.second->job->done(); });
  if (some_ended) look_again = 0s;
  if (look_again != Duration::max()) next_schedule_.set_after(look_again, [this] { schedule(); });
}

std::vector<RunId> Queue::submit(RunHeader header, const Snapshot& snapshot, int count,
                                 const std::string& first_loading,
                                 const std::vector<RunHeader>& legs) {
  header.queued = true;
  std::vector<RunId> runs = host_.store.create_runs(header, snapshot, count, legs);
  if (header.not_before) first_loadings_.set(runs.front(), first_loading);
  for (const RunId run : runs) log(run, fmt::format("queued '{}'", header.name));
  schedule();
  return runs;
}

void Queue::set_state(const RunInfo& run, RunState state, const std::string& reason) {
  const Entry entry = state_entry(host_.loop.timestamp(), state, reason);
  host_.store.append(run.id, run.entries, {&entry, 1});
  unrecorded_.erase(run.id);
  log(run.id, reason);
  if (host_.live != nullptr) host_.live->refresh(run, LiveView::Occasion::state);
}

void Queue::shut_down() {
  shutting_down_ = true;
  for (const auto& [id, active] : active_) active->session.halt(Halt::interrupt);
}

}  // namespace borda
