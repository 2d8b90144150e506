// The commands that own the instruments and write the database.

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <csignal>
#include <filesystem>

#include "daemon/archive/earlier_values.h"
#include "daemon/cli/commands.h"
#include "daemon/cli/console.h"
#include "daemon/cli/default_paths.h"
#include "daemon/cli/output.h"
#include "daemon/cli/wiring.h"
#include "daemon/input/scheme_reader.h"
#include "daemon/model/finding_kinds.h"
#include "daemon/service/notifier.h"
#include "daemon/service/record_keeper.h"
#include "daemon/service/supervisor.h"
#include "daemon/socket/dispatcher.h"
#include "daemon/socket/protocol.h"
#include "daemon/socket/status_answer.h"
#include "daemon/version.h"

namespace borda::cli {
namespace {

/// The world, as one process has it.
struct Machine {
  Machine(Wiring& wiring, Store& store, const ServiceConfig& config)
      : loop(wiring.loop()),
        stations(loop, wiring.ports()),
        log(config.log),
        notifier(config.notify, loop, log),
        live(loop, store.path(), config.reports, log),
        host{loop,
             wiring.ports(),
             stations,
             store,
             log,
             boot_id(),
             [this](const Notice& notice) { notifier.send(notice); },
             config.reports,
             &live} {
    std::signal(SIGHUP, SIG_IGN);  // A closed terminal must not end the night.
  }

  void let_notices_finish() {
    loop.run_until([this] { return notifier.idle(); });
  }

  Loop& loop;
  StationPool stations;
  ProcessLog log;
  Notifier notifier;
  LiveView live;
  Host host;
};

std::string folder_of_log(const ServiceConfig& config) {
  return std::filesystem::absolute(config.log.file).parent_path();
}

/// A capture does not hold what a person did, or when.
class AbsentOperator final : public Operator {
 public:
  Task<std::string> ask(const Request& request) override {
    if (request.wants_reading) throw OperatorGone("a capture holds no readings that were typed");
    co_return "";
  }
};

/// At a terminal there is one operator, so the runs of a job go one after the other.
Outcome in_turn(Store& store, const RunInfo& run,
                const std::function<Outcome(const RunInfo&)>& go) {
  if (run.members.empty()) return go(run);
  for (const RunId id : run.members) {
    const RunInfo member = require_run(store, id);
    if (is_over(member.state)) continue;
    const Outcome outcome = go(member);
    if (outcome.state != RunState::finished)
      return {outcome.state, fmt::format("run {}: {}", id, outcome.reason)};
  }
  const RunInfo job = require_run(store, run.id);
  return job.state == RunState::measured ? go(job) : Outcome{job.state, job.reason};
}

/// So that no daemon takes the job up unasked.
Outcome interrupt_unbegun(Store& store, const RunInfo& run, const Loop& loop) {
  const Entry end = state_entry(loop.timestamp(), RunState::interrupted, "interrupted by a signal");
  store.append(run.id, run.entries, {&end, 1});
  return {RunState::interrupted, end.text};
}

/// With its members if it is a job, of which the session's is the one that is going on.
RunStatus foreground_status(Store& store, RunId run, const std::optional<Session>& session) {
  RunStatus status{require_run(store, run)};
  if (session && session->info().id == run) status.activity = session->activity();
  for (const RunId member : status.info.members)
    status.members.push_back(foreground_status(store, member, session));
  return status;
}

/// A run is worth more than its status, so it goes on without a socket.
std::unique_ptr<SocketServer> serve_status(RealLoop& loop, const Machine& machine, RunId run,
                                           const std::optional<Session>& session,
                                           const std::string& group) {
  const Host& host = machine.host;
  const auto answer = [&host, run, &session](const std::string& /*request*/, Peer& peer) {
    return answer_status(host, {foreground_status(host.store, run, session)}, false, peer);
  };
  try {
    return std::make_unique<SocketServer>(
        loop, foreground_socket(host.store.path()), group, protocol::largest_request, answer,
        "A database on a local disk, with a path of under 100 bytes, avoids that.");
  } catch (const std::runtime_error& error) {
    Logger(host.log, loop, "")
        .warning(fmt::format("'borda status' will not show this run: {}", error.what()));
    return nullptr;
  }
}

Outcome attend(Wiring& wiring, Store& store, const RunInfo& run, ServiceConfig config) {
  config.log.progress_line = !run.header.virtual_time;
  config.log.readings_on_stderr = !run.header.virtual_time;
  config.log.wait_for_stderr = run.header.virtual_time;
  Machine machine(wiring, store, config);
  machine.log.tell(fmt::format("{} {} is recorded in {}, and logged to {}\n",
                               run.header.is_job() ? "Job" : "Run", run.id, store.path(),
                               config.log.file));
  ConsoleOperator person(machine.loop, machine.log);
  std::optional<Session> session;
  bool is_interrupted = false;
  const auto interrupt = [&] {
    is_interrupted = true;
    if (session) session->halt(Halt::interrupt);
  };
  wiring.real_loop().on_termination(interrupt);
  RecordKeeper keeper(wiring.real_loop(), machine.host, folder_of_log(config), interrupt);
  const std::unique_ptr<SocketServer> server =
      run.header.virtual_time
          ? nullptr
          : serve_status(wiring.real_loop(), machine, run.id, session, config.group);
  Outcome outcome = in_turn(store, run, [&](const RunInfo& one) {
    if (is_interrupted && one.state == RunState::queued)
      return interrupt_unbegun(store, one, machine.loop);
    session.emplace(machine.host, one, person, true)
        .vet_with([&config](const Scheme& scheme, const std::string& file) {
          config.require_allowed_ports(scheme, file);
        });
    if (is_interrupted) session->halt(Halt::interrupt);
    return machine.loop.run(session->run());
  });
  const std::optional<std::string> loss = keeper.finish();
  machine.let_notices_finish();
  if (loss) throw RecordLost(*loss);
  return outcome;
}

/// It is marked as simulated, and is over however it ends: no real instrument may continue it.
Outcome replay(Wiring& wiring, Store& store, const RunInfo& run, ServiceConfig config) {
  config.notify = {};
  config.log.wait_for_stderr = true;
  Machine machine(wiring, store, config);
  const Timestamp now = machine.loop.timestamp();
  const std::array marks{
      Entry{.kind = EntryKind::simulated, .time = now},
      note_entry(now, {finding::replayed, "This run is the replay of a capture."})};
  store.append(run.id, 0, marks);
  AbsentOperator nobody;
  Session session(machine.host, run, nobody, true);
  Outcome outcome = machine.loop.run(session.run());
  if (outcome.state == RunState::finished) return outcome;
  const Entry end = state_entry(machine.loop.timestamp(), RunState::aborted, outcome.reason);
  store.append(run.id, require_run(store, run.id).entries, {&end, 1});
  throw std::runtime_error("the replay has stopped: " + outcome.reason);
}

Exit tell_end(const Options& options, Store& store, RunInfo run, const Outcome& outcome) {
  if (outcome.state == RunState::finished) {
    print(store.result(run.id, options.json ? "json" : "text"));
    return exit_for(outcome.reason);
  }
  run.state = outcome.state;
  run.reason = outcome.reason;
  remark(
      fmt::format("borda: run {0} has stopped: {1}\nIts finished cycles are kept. To go on: "
                  "borda resume {0} --db {2}",
                  run.id, outcome.reason, store.path()));
  if (options.json) print(to_document(protocol::to_json(run)));
  return Exit::failed;
}

RunInfo latest_unfinished(Store& store) {
  std::vector<RunInfo> runs = store.unfinished();
  if (runs.empty()) {
    throw UsageError(fmt::format("no run in {} is unfinished.", store.path()));
  }
  // One that has begun comes before those that only wait behind it in the queue.
  const auto begun = std::find_if(runs.rbegin(), runs.rend(), [](const RunInfo& run) {
    return run.entries > 0 || !run.header.queued;
  });
  return begun != runs.rend() ? *begun : runs.front();
}

}  // namespace

Exit run(const Options& options) {
  const ServiceConfig config = settings_for(options);
  Sources sources = Sources::from_disk(options.file);
  const SchemeInput input =
      read_scheme(sources, options.simulate ? Purpose::simulate : Purpose::measure);
  print_warnings(input.warnings);
  if (!options.simulate) config.require_allowed_ports(input.scheme, options.file);

  if (input.scheme.is_job() && !options.replay.empty())
    throw UsageError("a capture can be replayed for one run, but not for a job.");
  Wiring wiring(options, input.scheme.connections());
  Store store(database_to_write(options), Store::Access::write);
  require_as_found(store, input.scheme);
  const auto now = wall_clock();
  RunHeader header = header_for(input.scheme, now, options.simulate);
  if (!options.replay.empty()) header.comparator_port = "replay";
  const RunInfo created =
      require_run(store, store
                             .create_runs(header, sources.snapshot(), 1,
                                          headers_for_legs(input.scheme, now, options.simulate))
                             .front());
  return tell_end(options, store, created,
                  (options.replay.empty() ? attend : replay)(wiring, store, created, config));
}

Exit resume(const Options& options) {
  Options located = options;
  located.database = database_to_read(options);
  const ServiceConfig config = settings_for(located);
  Store store(located.database, Store::Access::write);
  RunInfo chosen = options.run ? require_run(store, *options.run) : latest_unfinished(store);
  // A job's runs have an order.
  if (chosen.header.filing.job && !is_over(chosen.state))
    chosen = require_run(store, *chosen.header.filing.job);
  if (chosen.state == RunState::aborted) {
    throw UsageError(fmt::format(
        "run {0} was aborted. Start its scheme again, or close it with 'borda amend {0} --finish'.",
        chosen.id));
  }
  if (chosen.state != RunState::finished) {
    Wiring wiring(options, {});
    return tell_end(options, store, chosen, attend(wiring, store, chosen, config));
  }
  remark(fmt::format("Run {} is finished already.", chosen.id));
  return tell_end(options, store, chosen, {chosen.state, chosen.reason});
}

Exit serve_queue(const Options& options) {
  const ServiceConfig config = settings_for(options);
  const std::string socket = socket_to_serve(options);
  Store store(database_to_write(options), Store::Access::write);
  Wiring wiring(options, {});
  Machine machine(wiring, store, config);
  const Logger logger(machine.log, machine.loop, "");

  // Nothing starts before the loop runs, so a socket that cannot be had moves no weight.
  Queue queue(machine.host, config);
  Dispatcher dispatcher(machine.host, config, queue);
  bool stopping = false;
  const auto stop = [&] {
    if (!std::exchange(stopping, true)) logger.info("stopping: the pans are emptied first");
    Supervisor::announce_stop();
    queue.shut_down();
  };
  wiring.real_loop().on_termination(stop);
  RecordKeeper keeper(wiring.real_loop(), machine.host, folder_of_log(config), stop);
  const SocketServer server(
      wiring.real_loop(), socket, config.group, protocol::largest_request,
      [&dispatcher](std::string request, Peer& peer) {
        return dispatcher.answer(std::move(request), peer);
      },
      "Choose another with --socket.");
  machine.log.set_listener(std::bind_front(&Dispatcher::add_log_line, &dispatcher));
  logger.info(fmt::format("Borda {} is listening on {}, with the database {} and the log {}",
                          version, socket, store.path(), config.log.file));
  const Supervisor supervisor(machine.loop, queue);

  machine.loop.run_until([&] { return stopping && queue.idle(); });
  const bool is_lost = keeper.finish().has_value();
  machine.let_notices_finish();
  logger.info("stopped");
  machine.log.set_listener({});
  return is_lost ? Exit::failed : Exit::done;
}

}  // namespace borda::cli
