#include "daemon/engine/engine.h"

#include <fmt/core.h>

#include <algorithm>

#include "daemon/engine/load_watch.h"
#include "daemon/model/finding_kinds.h"
#include "daemon/plan/stored_plan.h"
#include "daemon/text/numbers.h"
#include "daemon/version.h"

// The engine's way forward. What it does about a setback is in recovery.cpp, and how it
// looks back on what it has measured in review.cpp.
namespace borda {

using namespace std::chrono_literals;

namespace {

/// For a first loading that is in place without the operator's being asked for it.
Entry first_loading_done(Timestamp time) {
  return {.kind = EntryKind::done, .time = time, .stage = 0, .label = "loading"};
}

}  // namespace

Engine::Engine(RunContext context, EngineOptions options)
    : context_(std::move(context)),
      options_(std::move(options)),
      loop_(context_.world.loop),
      halt_switch_(loop_),
      record_(context_.recorder, loop_, context_.logger),
      bench_(context_.scheme, loop_, context_.world.ports, record_),
      climate_(context_.scheme, loop_, context_.world.stations, context_.recorder, context_.climate,
               record_, context_.logger),
      reporter_(context_.scheme, context_.plan, progress(), loop_, context_.logger),
      runner_(context_, bench_, climate_, halt_switch_, reporter_),
      retries_(context_.scheme.guards.retry_for.value_or(
          std::max<Duration>(20s, 20 * context_.scheme.comparator->connection->settings.timeout))),
      last_setback_(loop_.now()) {}

const Stage* Engine::next_stage() const {
  const auto index = static_cast<std::size_t>(progress().next_stage());
  return index < context_.plan.stages.size() ? &context_.plan.stages[index] : nullptr;
}

void Engine::begin_session() {
  Recorder& recorder = context_.recorder;
  const bool first = progress().session() == 0;
  recorder.add({.kind = EntryKind::session,
                .time = loop_.timestamp(),
                .label = options_.boot,
                .text = std::string(version)});
  if (first) {
    const auto [form, lines] = canonical_form(context_.plan, context_.scheme);
    recorder.add(
        {.kind = EntryKind::plan, .time = loop_.timestamp(), .label = form, .text = lines});
  }
  reporter_.begin_run();
  if (context_.scheme.is_adaptive() && !progress().deadline()) set_deadline();
  void_open_attempt(void_cause::gap, "the program stopped during this cycle");
  if (const Sighting* doubted = doubted_cycle(progress()))
    void_attempts({doubted->attempt}, void_cause::gap,
                  "the run stopped before a load check could confirm this cycle");
  recorder.add(state_entry(loop_.timestamp(), RunState::running));
  if (options_.first_loading_confirmed && next_stage()->kind == StageKind::loading)
    recorder.add(first_loading_done(loop_.timestamp()));
}

/// Weights of one nominal value pass a first load check in each other's place. So where another run
/// has changed them since the scheme or the operator last vouched for them, the operator is asked.
void Engine::heed_precedents() {
  if (!options_.precedents) return;
  const auto& identities = progress().identities();
  const auto identity = identities.find(context_.scheme.comparator->name);
  const Precedents others =
      options_.precedents(identity == identities.end() ? Identity{} : identity->second);
  options_.precedents = {};
  if (others.usual_air.pressure && !context_.climate.knows_usual_air()) {
    context_.recorder.add(
        {.kind = EntryKind::usual, .time = loop_.timestamp(), .climate = others.usual_air});
  }
  const Stage& stage = *next_stage();
  if (!stage.loading || options_.first_loading_confirmed) return;
  if (progress().is_restored()) {
    // Only a fingerprint that rests on cycles can tell that these are still the same weights.
    const std::vector<Sighting>& seen = progress().sightings();
    recheck_loads_ = true;
    options_.confirm_loading =
        options_.confirm_loading || std::ranges::none_of(seen, [&](const Sighting& one) {
          return one.counts && loading_of(*one.comparison) == stage.loading;
        });
  }

  const Loading& wanted = context_.plan.loadings[*stage.loading].loading;
  std::size_t same = 0;
  for (const auto& [position, load] : wanted) {
    if (!others.loads.contains(position)) continue;
    const bool matches = others.loads.at(position) == name_of(load, context_.scheme.lab);
    same += matches ? 1 : 0;
    options_.confirm_loading = options_.confirm_loading || !matches;
  }
  left_in_place_ = options_.repeats && context_.plan.loadings.size() == 1 &&
                   same == wanted.size() && stage.kind == StageKind::loading;
  if (left_in_place_) context_.recorder.add(first_loading_done(loop_.timestamp()));
}

void Engine::void_open_attempt(std::string_view cause, const std::string& reason,
                               const std::string& rule) {
  if (!progress().open_attempt()) return;
  const Entry& first = progress().open_attempt()->first;
  if (first.cycle) context_.logger.warning(name_of_attempt(first) + " is voided");
  context_.recorder.add({.kind = EntryKind::voided,
                         .time = loop_.timestamp(),
                         .raw = rule,
                         .stage = first.stage,
                         .attempt = first.attempt,
                         .label = std::string(cause),
                         .comparison = first.comparison,
                         .cycle = first.cycle,
                         .text = reason});
}

bool Engine::has_had_long_gap() const {
  const auto& mark = progress().last_done();
  if (!mark) return false;
  // After a reboot, the calendar clock cannot be trusted to say how long it took.
  if (progress().rebooted_since(*mark) && !last_extra_stage_) return true;
  Duration gap = progress().since(*mark, loop_.timestamp());
  if (last_extra_stage_) gap = std::min(gap, loop_.now() - *last_extra_stage_);
  Workload broken;
  broken.add(*next_stage());
  if (next_stage()->decides()) broken.add(*(next_stage() - 1));
  return gap > context_.scheme.guards.long_gap + broken.duration(assumed_pace(context_.scheme));
}

Task<> Engine::measure() {
  co_await context_.recorder.commit();
  if (next_stage() == nullptr) co_return;
  co_await halt_switch_.interruptibly(bench_.connect());
  heed_precedents();
  if (next_stage()->kind != StageKind::finish)
    co_await halt_switch_.interruptibly(climate_.refresh());
  // Someone who has just typed the command can mend a station, and should not wait for a night.
  if (const auto distrust = context_.climate.distrust();
      distrust && next_stage()->kind != StageKind::finish) {
    if (options_.attended_start && !connected_once_) throw std::runtime_error(*distrust);
    throw OutOfLimits(*distrust);
  }
  connected_once_ = true;
  established_.reset();
  if (std::exchange(suspended_, false)) {
    context_.logger.info("going on");
    context_.recorder.add(state_entry(loop_.timestamp(), RunState::running));
  }

  if (has_had_long_gap()) make_up_for_long_gap();

  while (const Stage* stage = next_stage()) {
    const bool has_acted = co_await review(*stage);
    if (has_acted) continue;
    co_await wait_for_start(*stage);
    if (stage->kind == StageKind::decision) {
      co_await measure_to_target(*stage);
      continue;
    }
    const bool has_prepared = co_await reestablish(*stage);
    if (has_prepared) continue;
    if (stage->kind == StageKind::settling) {
      co_await wait_until_settled(*stage);
      continue;
    }
    if (stage->kind == StageKind::finish) {
      // One more sample, so that the last readings lie between two.
      try {
        co_await halt_switch_.interruptibly(climate_.refresh());
      } catch (const Fault& fault) {
        context_.logger.warning(fault.what());
      }
    }
    co_await run_stage(*stage, progress().next_stage());
  }
}

Task<> Engine::wait_for_start(const Stage& next) {
  const auto left = [this] { return options_.not_before.value_or(UtcTime{}) - loop_.utc(); };
  if (next.kind == StageKind::load_check || next.kind == StageKind::centring || left() <= 0s)
    co_return;
  const Duration wait = left();
  const std::string what = "its start time, " + format_clock(*options_.not_before);
  context_.logger.info("the loads are ready; waiting for " + what);
  reporter_.wait_for(what);
  // The calendar clock may be stepped in the meantime.
  while (left() > 0s) co_await halt_switch_.sleep(std::min<Duration>(left(), 1min));
  options_.not_before.reset();
  reporter_.wait_for("");
  if (wait > context_.scheme.guards.long_gap) make_up_for_long_gap();
}

void Engine::make_up_for_long_gap() {
  recheck_loads_ = true;
  warm_ups_left_ = std::max(context_.scheme.procedure.pre_cycles, 1);
}

Task<> Engine::run_stage(const Stage& stage, int index) {
  void_disproved(co_await runner_.run(stage, index));
  if (stage.kind == StageKind::pressure) established_ = static_cast<std::size_t>(index);
  const bool counts = stage.kind == StageKind::cycle && progress().sightings().back().is_trusted();
  if (counts) void_if_disturbed(*stage.comparison);
  co_await context_.recorder.commit();
  retries_.reset();
  const bool ends_comparison = stage.kind == StageKind::cycle && is_complete(*stage.comparison);
  if (ends_comparison) context_.progressed(true);
  if (counts && ends_comparison && stage.loading)
    co_await reopen_settling_if_drifting(*stage.loading);
  if (stage.cycle_count() > 0) out_of_limits_since_.reset();
  if (stage.kind == StageKind::adjustment) last_adjustment_ = loop_.now();
}

Task<> Engine::run_extra(const Stage& stage) {
  void_disproved(co_await runner_.run(stage, std::nullopt));
  co_await context_.recorder.commit();
  last_extra_stage_ = loop_.now();
}

/// Makes up for a long gap before `stage`: the right weights must be there, and the balance warm.
Task<bool> Engine::reestablish(const Stage& stage) {
  const bool relies_on_loading = stage.loading && stage.kind != StageKind::loading;
  if (relies_on_loading && options_.confirm_loading) {
    const Stage ask_again = loading_stage(*stage.loading);
    co_await run_extra(ask_again);
    recheck_loads_ = true;
  }
  options_.confirm_loading = false;
  // In other air, a weight of unknown volume can no longer be recognised.
  if (relies_on_loading && stage.kind == StageKind::pressure) {
    const Sighting& last = progress().sightings().back();
    recheck_loads_ = recheck_loads_ || last.breaks != progress().breaks() ||
                     last.age < progress().age(progress().last_done().value().time) -
                                    context_.scheme.guards.long_gap;
  }
  if (relies_on_loading && recheck_loads_ && stage.kind != StageKind::load_check) {
    co_await run_extra(load_check_stage(context_.plan, *stage.loading));
    recheck_loads_ = false;
    co_return true;
  }
  recheck_loads_ = false;
  if (stage.relies_on && stage.relies_on != established_) {
    co_await run_extra(context_.plan.stages[*stage.relies_on]);
    established_ = stage.relies_on;
  }

  // Before any other stage, the plan's own pre-cycles are still to come.
  const bool planned_warm_up = stage.kind == StageKind::pre_cycle && stage.cycle == 1;
  if (!stage.comparison || planned_warm_up) warm_ups_left_ = 0;
  if (warm_ups_left_ == 0) co_return false;
  Stage warm_up = stage;
  warm_up.kind = StageKind::pre_cycle;
  warm_up.cycle = std::max(context_.scheme.procedure.pre_cycles, 1) - warm_ups_left_ + 1;
  co_await run_extra(warm_up);
  --warm_ups_left_;
  co_return true;
}

}  // namespace borda
