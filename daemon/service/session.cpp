#include "daemon/service/session.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "daemon/archive/stored_result.h"
#include "daemon/archive/stored_run.h"
#include "daemon/model/validity.h"
#include "daemon/reports/result_report.h"
#include "daemon/simulation/simulated_lab.h"
#include "daemon/text/files.h"
#include "drivers/async/background.h"

namespace borda {
namespace {

using namespace std::chrono_literals;

struct Rendered {
  std::string json;
  std::string text;
  std::string verdict;
  std::shared_ptr<const Result> result;
};

/// A simulated run goes on from its own last reading, and from those of the runs that it waits for.
UtcTime virtual_start(const Host& host, const RunInfo& run) {
  UtcTime start = std::max(host.loop.utc(), run.last_reading.value_or(UtcTime{}));
  const Filing& filing = run.header.filing;
  std::vector<RunId> before = filing.after;
  if (filing.is_repeat()) {
    before = {*filing.job};
    for (const RunInfo& other : host.store.runs_for(*filing.job)) before.push_back(other.id);
  }
  for (const RunId earlier : before)
    start = std::max(start, host.store.find(earlier).value().last_reading.value_or(UtcTime{}));
  return start;
}

void warn_of_little_space(const std::string& database, const Logger& logger) {
  // 200 MiB is about three months of one comparator, by the benchmark `soak`.
  constexpr std::uintmax_t enough = std::uintmax_t{200} << 20U;
  std::error_code error;
  const std::uintmax_t free = std::filesystem::space(database, error).available;
  if (error || free >= enough) return;
  logger.warning(fmt::format("only {} MB are free beside {}", free >> 20U, database));
}

}  // namespace

struct Session::Simulation {
  Simulation(const Scheme& scheme, UtcTime start, Loop& host)
      : loop(start), ports(loop), lab(scheme, loop, ports), stations(loop, ports), work_back(host) {
    loop.offload_to(host, [this] { work_back.notify(); });
  }

  VirtualLoop loop;
  sim::MemoryPorts ports;
  SimulatedLab lab;
  StationPool stations;
  Signal work_back;
};

std::string boot_id() {
  std::string id;
  std::ifstream("/proc/sys/kernel/random/boot_id") >> id;
  // Without one, every start counts as a reboot, which is the safe side.
  return id.empty() ? std::to_string(std::chrono::system_clock::now().time_since_epoch().count())
                    : id;
}

Session::Session(const Host& host, RunInfo run, Operator& person, bool attended)
    : host_(host),
      run_(std::move(run)),
      person_(person),
      attended_(attended),
      only_solves_(run_.state == RunState::measured || run_.header.is_job()) {
  logger_.emplace(host_.log, host_.loop, log_prefix(run_), run_.id);
}

Session::~Session() = default;

void Session::halt(Halt how) {
  halt_ = std::max(halt_, how);
  if (engine_) engine_->halt(halt_);
  if (how != Halt::pause) stop_solving_.request_stop();
}

Activity Session::activity() const {
  if (engine_) return engine_->activity();
  return {.stage = only_solves_ ? "solving" : "starting"};
}

Task<> Session::prepare() {
  std::function<Input()> compile = [snapshot = host_.store.snapshot(run_.id), header = run_.header,
                                    only_solves = only_solves_] {
    StoredScheme stored = read_stored_scheme(snapshot, header);
    Plan plan = only_solves ? Plan{} : make_plan(stored.scheme);
    return Input{std::move(stored.scheme), std::move(plan), std::move(stored.objections)};
  };
  Task<Input> compiling = in_background(host_.loop, std::move(compile));
  input_.emplace(co_await std::move(compiling));

  for (const Finding& objection : input_->objections) logger_->warning(objection.text);
  if (vet_ && !run_.header.virtual_time && !only_solves_) vet_(input_->scheme, "its scheme");
  if (run_.header.virtual_time && !run_.header.is_job()) {
    simulation_ =
        std::make_unique<Simulation>(input_->scheme, virtual_start(host_, run_), host_.loop);
    logger_.emplace(host_.log, simulation_->loop, log_prefix(run_), run_.id);
  }
  for (const Validity& one : validities_of(input_->scheme)) {
    if (!only_solves_ && has_run_out(one.until, host_.loop.utc()))
      logger_->warning(one.sentence(host_.loop.utc()));
  }
  if (input_->scheme.is_adaptive()) record_.emplace(RunRecord{.id = run_.id});
  climate_.emplace(input_->scheme);
  recorder_.emplace(host_.store, run_.id, simulation_ ? simulation_->loop : host_.loop,
                    simulation_ ? Recorder::Durability::batched : Recorder::Durability::each_commit,
                    [this](const Entry& entry) {
                      if (entry.kind == EntryKind::plan) stored_plan_ = {entry.label, entry.text};
                      if (record_) record_->apply(entry);
                      is_marked_measured_ =
                          is_marked_measured_ || (entry.kind == EntryKind::state &&
                                                  entry.label == name_of(RunState::measured));
                      climate_->apply(entry);
                    });
  only_solves_ = only_solves_ || is_marked_measured_;  // An amendment may have closed it short.
  const bool has_work =
      !only_solves_ && recorder_->progress().next_stage() < std::ssize(input_->plan.stages);
  if (const auto stage = stored_plan_ && has_work
                             ? first_change(*stored_plan_, input_->plan, input_->scheme)
                             : std::nullopt) {
    throw std::runtime_error(
        fmt::format("this version plans the scheme differently from the one that began the run, "
                    "from stage {} on. Resume it with that version, or start a new run.",
                    *stage + 1));
  }
  warn_of_little_space(host_.store.path(), *logger_);
  if (!simulation_ || only_solves_ || recorder_->progress().session() > 0) co_return;

  for (const std::string& made_up : input_->scheme.simulation_defaults) {
    logger_->info("the simulation supplies " + made_up);
  }
  for (const auto& [weight, role] : input_->scheme.roles) {
    const Weight& stated = input_->scheme.lab.weights[weight];
    const Mass correction = simulation_->lab.planted_correction(weight);
    const Volume volume = simulation_->lab.planted_volume(weight);
    const std::map<std::string, double> truths{
        {"mass", correction.in(units::mg)},
        {"conventional", conventional_correction(correction, stated.nominal, volume).in(units::mg)},
        {"volume", volume.in(units::cm3)}};
    for (const auto& [kind, value] : truths) {
      recorder_->add({.kind = EntryKind::planted,
                      .time = simulation_->loop.timestamp(),
                      .label = stated.id,
                      .side = kind,
                      .text = fmt::format("{}", value)});
    }
  }
}

EngineOptions Session::engine_options() const {
  const Progress& progress = recorder_->progress();
  if (simulation_) {
    return {.boot = fmt::format("virtual-{}", progress.session() + 1),
            .confirm_loading = progress.session() > 0};
  }
  // Someone who resumes it at a terminal wants it to weigh now.
  const bool is_early = !attended_ && run_.header.not_before > host_.loop.utc() &&
                        run_.last_reading < run_.header.not_before;
  return {.boot = host_.boot,
          .attended_start = attended_ && progress.session() == 0,
          .repeats = run_.header.repeats.has_value(),
          // Our choice: after a day, someone may have used the comparator.
          .confirm_loading = (run_.last_reading && host_.loop.utc() - *run_.last_reading > 24h) ||
                             (progress.is_restored() && !attended_),
          .first_loading_confirmed = first_loading_confirmed_,
          .not_before = is_early ? run_.header.not_before : std::nullopt,
          .precedents = [this](const Identity& comparator) {
            return precedents_of(host_.store, run_, comparator.serial_number);
          }};
}

Task<Outcome> Session::measure() {
  const World world = simulation_ ? World{simulation_->loop, simulation_->ports,
                                          simulation_->stations, simulation_->lab}
                                  : World{host_.loop, host_.ports, host_.stations, person_};
  RunContext context{world,     input_->scheme, input_->plan, *recorder_,
                     *climate_, *logger_,       {},           record_ ? &*record_ : nullptr};
  context.alert = [this](Alert alert, const std::string& message) {
    if (!simulation_) host_.notify({alert, run_, message});
    show(LiveView::Occasion::state);
  };
  context.progressed = [this](bool ends_comparison) {
    show(ends_comparison ? LiveView::Occasion::comparison : LiveView::Occasion::cycle);
  };
  engine_.emplace(std::move(context), engine_options());
  engine_->halt(halt_);
  Task<Outcome> measuring = simulation_ ? measure_in_virtual_time() : engine_->run();
  co_return co_await std::move(measuring);
}

void Session::show(LiveView::Occasion occasion) {
  if (host_.live == nullptr) return;
  if (!simulation_) return host_.live->refresh(run_, occasion, activity());
  has_comparison_to_show_ = has_comparison_to_show_ || occasion == LiveView::Occasion::comparison;
}

Task<Outcome> Session::measure_in_virtual_time() {
  Job<Outcome> job(engine_->run());
  while (!job.done()) {
    int turns = 500;
    VirtualLoop& loop = simulation_->loop;
    loop.run_until([&] {
      return job.done() || loop.work_is_away() || has_comparison_to_show_ || --turns == 0;
    });
    while (loop.work_is_away()) co_await simulation_->work_back.wait();
    if (std::exchange(has_comparison_to_show_, false)) {
      co_await recorder_->flush(host_.loop, 10min);
      host_.live->refresh(run_, LiveView::Occasion::comparison, activity(), loop.utc());
      co_await host_.live->catch_up(run_);
    }
    co_await sleep_for(host_.loop, 0s);
  }
  co_return job.result();
}

Task<Outcome> Session::solve() {
  if (!is_marked_measured_) {
    recorder_->add(state_entry(host_.loop.timestamp(), RunState::measured));
    co_await recorder_->flush(host_.loop, 10min);
  }
  std::function<Rendered()> work = [path = host_.store.path(), run = run_,
                                    stop = stop_solving_.get_token()] {
    Store reader(path, Store::Access::read);
    const auto result = std::make_shared<const Result>(evaluate_stored(reader, run, stop));
    return Rendered{result_json(*result), result_text(*result), result->passed() ? "pass" : "fail",
                    result};
  };
  Task<Rendered> solving = in_background(host_.loop, std::move(work));
  const Rendered rendered = co_await std::move(solving);

  const Timestamp now = (simulation_ ? simulation_->loop : host_.loop).timestamp();
  recorder_->add({.kind = EntryKind::result, .time = now, .label = "json", .text = rendered.json});
  recorder_->add({.kind = EntryKind::result, .time = now, .label = "text", .text = rendered.text});
  recorder_->add(state_entry(now, RunState::finished, rendered.verdict));
  co_await recorder_->flush(host_.loop, 10min);
  result_json_ = rendered.json;
  for (const std::string& warning : rendered.result->findings.texts(Severity::warning))
    logger_->warning(warning);
  co_await write_reports(rendered.result);
  co_return Outcome{RunState::finished, rendered.verdict};
}

/// The result is stored by now, so a report that fails costs only a warning.
Task<> Session::write_reports(std::shared_ptr<const Result> result) {
  const ReportSettings& settings = host_.reports;
  if (run_.header.filing.job) co_return;
  if (host_.live != nullptr) co_await host_.live->close(run_.id);
  if (settings.formats.empty()) co_return;
  std::function<std::string()> look = [folder = settings.folder, run = run_] {
    return free_stem(folder, run);
  };
  Task<std::string> looking = in_background(host_.loop, std::move(look));
  const std::string stem = co_await std::move(looking);
  for (const ReportFormat& format : settings.formats) {
    const std::string path = fmt::format("{}.{}", stem, format.extension);
    std::function<bool()> work = [result, path, folder = settings.folder, render = format.render] {
      std::filesystem::create_directories(folder);
      write_whole_file(path, render(*result));
      return true;
    };
    try {
      Task<bool> writing = in_background(host_.loop, std::move(work));
      co_await std::move(writing);
      reports_.push_back(path);
    } catch (const std::exception& error) {
      logger_->warning(
          fmt::format("no report was written: {}. 'borda report --run {}' writes it again.",
                      error.what(), run_.id));
    }
  }
  if (!reports_.empty()) logger_->info("the report is " + reports_.front());
}

Outcome Session::stop_short(RunState state, const std::string& reason) {
  try {
    const Entry end = state_entry(host_.loop.timestamp(), state, reason);
    host_.store.append(run_.id, host_.store.find(run_.id).value().entries, {&end, 1});
  } catch (const std::exception&) {
    // The log and the exit status say it without the disk.
  }
  return {state, reason};
}

Task<Outcome> Session::run() {
  Outcome outcome{RunState::failed, ""};
  try {
    co_await prepare();
    if (!only_solves_) {
      outcome = co_await measure();
      engine_.reset();  // Frees the ports.
      only_solves_ = outcome.state == RunState::measured;
      if (only_solves_ && on_measured_) on_measured_();
    }
    if (only_solves_) outcome = co_await solve();
  } catch (const TrialsStopped&) {
    outcome = halt_ == Halt::abort ? stop_short(RunState::aborted, "aborted on request")
                                   : Outcome{RunState::measured,
                                             "interrupted by a signal while it was being solved"};
  } catch (const std::exception& error) {
    engine_.reset();
    outcome = stop_short(RunState::failed, error.what());
  }
  recorder_.reset();
  const bool has_reports = outcome.state == RunState::finished && !run_.header.filing.job;
  const bool is_rehearsed = outcome.state == RunState::finished && simulation_;
  if (host_.live != nullptr && !has_reports && !is_rehearsed && !host_.store.loss()) {
    // The process may be about to end, and the page should not go on saying that it measures.
    host_.live->refresh(run_, LiveView::Occasion::state);
    co_await host_.live->catch_up(run_, 3s);
  }

  Notice notice{Alert::finished, run_, outcome.reason, result_json_, reports_};
  if (outcome.state == RunState::finished) {
    notice.message = "finished, verdict " + outcome.reason;
    logger_->write(outcome.reason == "pass" ? Level::info : Level::warning, notice.message);
    if (!run_.header.filing.job) host_.notify(notice);
  } else if (has_failed(outcome.state)) {
    logger_->write(Level::error, "stopped: " + outcome.reason);
    notice.alert = Alert::failed;
    host_.notify(notice);
  } else {
    logger_->info(outcome.reason);
  }
  co_return outcome;
}

}  // namespace borda
