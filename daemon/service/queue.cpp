#include "daemon/service/queue.h"

#include <fmt/core.h>

#include <algorithm>

#include "daemon/archive/stored_run.h"
#include "daemon/plan/wording.h"
#include "daemon/service/remote_operator.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

using namespace std::chrono_literals;

/// A process died while it had this run. Someone who pressed Ctrl-C wanted it to stop.
bool was_cut_off(const RunInfo& run) {
  return run.state == RunState::running || run.state == RunState::suspended ||
         run.state == RunState::measured ||
         (run.state == RunState::interrupted && run.header.queued);
}

bool wants_to_start(const RunInfo& run) {
  return was_cut_off(run) ||
         (run.state == RunState::queued && (run.header.queued || run.entries > 0));
}

}  // namespace

struct Queue::Active {
  Active(const Host& host, const RunInfo& run, std::string taken)
      : person(host.loop), session(host, run, person, false), resource(std::move(taken)) {}

  RemoteOperator person;
  Session session;
  std::string resource;
  bool continue_after_pause = false;
  std::optional<Job<Outcome>> job;
};

Queue::Queue(const Host& host, const ServiceConfig& config)
    : host_(host),
      config_(config),
      changed_(host.loop),
      next_schedule_(host.loop),
      first_loadings_(host.loop, [] {}),
      addresses_(host.loop, [this] { schedule_soon(); }) {
  schedule_soon();
}

void Queue::schedule_soon() {
  next_schedule_.set_after(0s, [this] { schedule(); });
}

Queue::~Queue() = default;

RunInfo Queue::up_to_date(RunInfo run) const {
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
  if (run.header.virtual_time) return false;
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
  if (!is_early(run) || run.header.virtual_time || run.header.repeats) return "";
  const auto make_work = [&]() -> std::function<std::string()> {
    return [snapshot = host_.store.snapshot(run.id), header = run.header] {
      return ask_for_first_loading(read_stored_scheme(snapshot, header).scheme);
    };
  };
  return first_loadings_.get(run.id, make_work).value_or("");
}

void Queue::start_early(const RunInfo& run) {
  const std::map<std::string, std::string> taken = holders(unfinished());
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
  Active& active = *(active_[run.id] = std::make_unique<Active>(host_, run, resource_of(run)));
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
    std::erase_if(runs,
                  [&](const RunInfo& run) { return is_active(run.id) || !wants_to_start(run); });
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
      } else if (run.state == RunState::measured ||
                 taken.emplace(resource_of(run), fmt::format("run {}", run.id)).second) {
        start(run);
      } else {
        obstacles_[run.id] = taken.at(resource_of(run));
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
                                 const std::string& first_loading) {
  header.queued = true;
  std::vector<RunId> runs = host_.store.create_runs(header, snapshot, count);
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
}

RunInfo Queue::choose(std::optional<RunId> run, std::string_view verb,
                      const std::function<bool(const RunInfo&)>& fits) {
  if (run) return find(*run);
  std::vector<RunInfo> candidates = unfinished();
  std::erase_if(candidates, std::not_fn(fits));
  // What is going on, or holding things up, is more likely meant than what merely waits.
  const auto is_prominent = [&](const RunInfo& one) {
    return is_active(one.id) || one.state == RunState::paused || holds_comparator(one);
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
    schedule();
  }
  return run.id;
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
  const auto is_pausing = [&](const RunInfo& one) {
    return is_active(one.id) && active_.at(one.id)->session.halt_requested() == Halt::pause;
  };
  const RunInfo chosen = choose(
      run, "continue", [&](const RunInfo& one) { return is_pausing(one) || !wants_to_start(one); });
  if (is_over(chosen.state)) {
    throw NotApplicable(fmt::format("run {} is {}.", chosen.id, name_of(chosen.state)));
  }
  if (is_pausing(chosen)) active_.at(chosen.id)->continue_after_pause = true;
  if (wants_to_start(chosen)) return chosen.id;
  set_state(chosen, RunState::queued, "continued on request");
  schedule();
  return chosen.id;
}

RunId Queue::confirm(std::optional<RunId> run, const std::string& reading) {
  const auto is_asking = [&](const RunInfo& one) {
    return is_active(one.id) && active_.at(one.id)->person.is_asked();
  };
  // Without its number, a second Enter must not confirm a loading that nobody has made.
  const bool is_alone = std::ranges::count(unfinished(), false, [](const RunInfo& one) {
                          return one.header.repeats.has_value() && one.state == RunState::queued;
                        }) == 1;
  const RunInfo chosen = choose(run, "confirm", [&](const RunInfo& one) {
    return is_asking(one) || (is_alone && !first_loading_of(one).empty());
  });
  if (is_early(chosen) && !chosen.header.virtual_time && reading.empty() && !shutting_down_) {
    start_early(chosen);
    return chosen.id;
  }
  if (!is_asking(chosen)) {
    throw NotApplicable(fmt::format("run {} is not waiting for the operator.", chosen.id));
  }
  active_.at(chosen.id)->person.confirm(reading);
  return chosen.id;
}

std::vector<RunStatus> Queue::status() {
  std::vector<RunStatus> all;
  for (RunInfo& run : unfinished()) {
    Activity activity;
    if (is_active(run.id)) {
      activity = active_.at(run.id)->session.activity();
    } else {
      activity.waiting_for = wants_to_start(run) ? obstacles_[run.id] : "'continue' or 'abort'";
    }
    std::string load_now = first_loading_of(run);
    all.push_back({std::move(run), std::move(activity), std::move(load_now)});
  }
  return all;
}

void Queue::shut_down() {
  shutting_down_ = true;
  for (const auto& [id, active] : active_) active->session.halt(Halt::interrupt);
}

}  // namespace borda
