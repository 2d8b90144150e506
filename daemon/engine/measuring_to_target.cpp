// How the engine measures to a target. What it decides is in daemon/optimisation/target_decision.h.

#include <fmt/core.h>

#include <algorithm>

#include "daemon/engine/engine.h"
#include "daemon/optimisation/target_decision.h"
#include "daemon/text/numbers.h"
#include "drivers/async/background.h"

namespace borda {

/// "07:00" is the next such time after the run first began, or was to begin, whatever happens
/// later.
void Engine::set_deadline() {
  const UtcTime deadline = resolve(context_.scheme.target->deadline,
                                   std::max(loop_.utc(), options_.not_before.value_or(UtcTime{})));
  const std::string text =
      fmt::format("measuring to a target, until {} UTC at the latest", format_minute(deadline));
  context_.logger.info(
      fmt::format("measuring to a target, until {} at the latest", format_clock(deadline)));
  context_.recorder.add({.kind = EntryKind::decision,
                         .time = loop_.timestamp(),
                         .raw = std::to_string(deadline.time_since_epoch().count()),
                         .label = "deadline",
                         .text = text});
}

/// `by` is a time of day, and follows the calendar clock if that is set. `within` is a span.
Duration Engine::time_to_deadline() const {
  const Progress::Deadline deadline = progress().deadline().value();
  return std::holds_alternative<Duration>(context_.scheme.target->deadline)
             ? deadline.age - progress().age(loop_.timestamp())
             : deadline.utc - loop_.utc();
}

Task<> Engine::measure_more(std::size_t comparison) {
  // These cycles are numbered apart from the plan's stages, in the order of their attempts.
  constexpr int first_index = 1'000'000;
  int number = 0;
  for (const Cycle& cycle : progress().cycles().at(comparison))
    number = std::max(number, cycle.number);
  Stage stage = further_cycle(context_.plan, comparison, number + 1);
  const bool has_prepared = co_await reestablish(stage);
  if (has_prepared) co_return;
  const Procedure& procedure = context_.scheme.procedure;
  if (procedure.adjust_every &&
      (!last_adjustment_ || loop_.now() - *last_adjustment_ >= *procedure.adjust_every)) {
    const Stage adjustment = adjustment_stage(
        stage.loading, std::get<step::Place>(stage.steps.front()).load, procedure.settle);
    co_await run_extra(adjustment);
    last_adjustment_ = loop_.now();
  }
  if (progress().cycles().at(comparison).back().attempt != progress().last_attempt())
    stage.shared_steps = 0;
  co_await run_stage(stage, first_index + progress().last_attempt());
}

/// Does one thing: a cycle that has been decided on, or else the next decision.
Task<> Engine::measure_to_target(const Stage& stage) {
  const Scheme& scheme = context_.scheme;
  Situation situation{
      .time_left = time_to_deadline() - reporter_.remaining().duration(reporter_.pace()),
      .pace = reporter_.pace()};
  for (const Stage& planned : context_.plan.stages) {
    if (planned.kind == StageKind::cycle && planned.cycle == 1 && planned.loading == stage.loading)
      situation.loaded.push_back(*planned.comparison);
  }
  for (const std::size_t comparison : situation.loaded) {
    const std::map<std::size_t, int>& wanted = progress().wanted_cycles();
    Workload cycle;
    cycle.add(further_cycle(context_.plan, comparison, 0));
    if (!wanted.contains(comparison) ||
        progress().cycle_count(comparison) >= wanted.at(comparison) ||
        cycle.duration(situation.pace) > situation.time_left)
      continue;
    co_await measure_more(comparison);
    co_return;
  }

  situation.run = *context_.record;
  std::function<Decision()> work = [scheme, situation] { return decide(scheme, situation); };
  Task<Decision> deciding = in_background(loop_, std::move(work));
  const Decision decision = co_await halt_switch_.interruptibly(std::move(deciding));
  constexpr std::array labels{"more", "repeat", "enough"};
  Entry entry{.kind = EntryKind::decision,
              .time = loop_.timestamp(),
              .label = labels.at(static_cast<std::size_t>(decision.kind)),
              .text = decision.reason};
  if (decision.kind != Decision::Kind::enough) {
    entry.comparison = static_cast<int>(decision.comparison) + 1;
    entry.cycle = decision.cycles;
  }
  context_.logger.write(decision.kind == Decision::Kind::repeat ? Level::warning : Level::info,
                        decision.reason);
  context_.recorder.add(std::move(entry));
  reporter_.expect_more(decision.extra_cycles, decision.extra_time);

  if (decision.kind == Decision::Kind::repeat) {
    const std::vector<Cycle> cycles = progress().cycles().at(decision.comparison);
    for (const Cycle& cycle : cycles)
      void_cycle(decision.comparison, cycle, void_cause::residual,
                 "a failed quality check pointed to this comparison");
  }
  if (decision.kind == Decision::Kind::enough) co_await run_stage(stage, progress().next_stage());
  co_await context_.recorder.commit();
}

}  // namespace borda
