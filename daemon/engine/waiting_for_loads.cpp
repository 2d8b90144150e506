// How the engine carries out a delay that is `auto`. What it decides is in core/settling.h.

#include <fmt/core.h>

#include <algorithm>

#include "daemon/engine/engine.h"
#include "daemon/engine/settling_watch.h"
#include "daemon/model/finding_kinds.h"
#include "daemon/text/numbers.h"
#include "drivers/async/background.h"

namespace borda {
namespace {

/// The cycles that count, and that ended between the first settling round and `age`.
std::vector<int> counted_before(const Progress& progress, Duration age) {
  std::vector<int> attempts;
  for (const Sighting& one : progress.sightings()) {
    if (one.counts && one.attempt > progress.settling_rounds().front().attempt && one.age < age)
      attempts.push_back(one.attempt);
  }
  return attempts;
}

std::string name_of_drifting(const Drift& drift, const LoadingGroup& group, const Lab& lab) {
  return name_of(std::next(group.loading.begin(), static_cast<std::ptrdiff_t>(drift.load))->second,
                 lab);
}

}  // namespace

Task<std::optional<Drift>> Engine::drift_in(std::size_t loading, Caution caution) {
  const LoadingGroup& group = context_.plan.loadings[loading];
  std::function<std::optional<Drift>()> work =
      [watch = watch_of(context_.scheme, group, progress()),
       aim = settling_aim(context_.scheme, group, reporter_.pace()),
       caution] { return find_drift(watch, aim, caution); };
  Task<std::optional<Drift>> finding = in_background(loop_, std::move(work));
  co_return co_await halt_switch_.interruptibly(std::move(finding));
}

/// Does one thing: another round, or else the decision that the cycles count from now on.
Task<> Engine::wait_until_settled(const Stage& stage) {
  const std::optional<Drift> drift = co_await drift_in(*stage.loading, Caution::before_counting);
  const Duration began = progress().settling_rounds().front().age;
  const Duration limit = began + context_.scheme.procedure.longest_delay;
  const Duration now = progress().age(loop_.timestamp());
  const Duration counts_from = drift ? std::min(drift->over_at, limit) : began;
  const std::string load =
      drift ? name_of_drifting(*drift, context_.plan.loadings[*stage.loading], context_.scheme.lab)
            : "";
  if (counts_from > now) {
    const UtcTime expected = loop_.utc() + (counts_from - now);
    reporter_.expect_settling_until(expected);
    context_.logger.info(
        fmt::format("{} has drifted by {} against the other loads; counting should begin by {}",
                    load, format_roughly(drift->so_far), format_clock(expected)));
    Stage round = *(&stage - 1);
    round.cycle = static_cast<int>(progress().settling_rounds().size()) + 1;
    co_await run_extra(round);
    retries_.reset();
    out_of_limits_since_.reset();
    co_return;
  }

  reporter_.expect_settling_until(loop_.utc());
  void_attempts(counted_before(progress(), counts_from), void_cause::settling,
                "the loads had not yet settled");
  Entry decision{.kind = EntryKind::decision,
                 .time = loop_.timestamp(),
                 .label = "settled",
                 .text = "the loads show no drift that matters, so the cycles count from now on"};
  if (drift && drift->over_at > std::max(limit, now)) {
    decision.label = "unsettled";
    decision.raw = fmt::format("{} {}", drift->remaining.in(units::mg), load);
    decision.text = "'longest_delay' has passed, so the cycles count from now on";
    record_.note({finding::longest_delay_reached,
                  fmt::format("{} was still drifting against the other loads when the "
                              "'longest_delay' of {} had passed, and may have been {} from its "
                              "final value. Let the weights settle for longer, and repeat the run.",
                              load, format_duration(context_.scheme.procedure.longest_delay),
                              format_roughly(drift->remaining))});
  } else if (drift) {
    record_.note({finding::settling_awaited,
                  fmt::format("{} drifted by {} against the other loads of loading {}. The cycles "
                              "that count were made after that drift had died away.",
                              load, format_roughly(drift->so_far), *stage.loading + 1)});
  }
  context_.logger.info(decision.text);
  context_.recorder.add(std::move(decision));
  co_await run_stage(stage, static_cast<int>(&stage - context_.plan.stages.data()));
}

/// A few rounds cannot show a faint or slow drift, but the cycles that follow them can. The stage
/// `settling` is then done again, and voids the cycles that were made too early.
Task<> Engine::reopen_settling_if_drifting(std::size_t loading) {
  // Where the pressure is changed on purpose, a volume that is still unknown looks like a drift.
  if (progress().settling_rounds().empty() || context_.scheme.traits().varies_pressure) co_return;
  const Duration limit =
      progress().settling_rounds().front().age + context_.scheme.procedure.longest_delay;
  if (counted_before(progress(), limit).empty()) co_return;
  const std::optional<Drift> drift = co_await drift_in(loading, Caution::before_voiding);
  if (!drift || counted_before(progress(), std::min(drift->over_at, limit)).empty()) co_return;

  const std::vector<Stage>& stages = context_.plan.stages;
  const auto settling = std::ranges::find_if(stages, [loading](const Stage& one) {
    return one.kind == StageKind::settling && one.loading == loading;
  });
  const std::string text =
      fmt::format("the cycles show that {} has drifted by {}, so counting began too early",
                  name_of_drifting(*drift, context_.plan.loadings[loading], context_.scheme.lab),
                  format_roughly(drift->so_far));
  context_.logger.warning(text);
  context_.recorder.add({.kind = EntryKind::voided,
                         .time = loop_.timestamp(),
                         .stage = static_cast<int>(settling - stages.begin()),
                         .label = std::string(void_cause::settling),
                         .text = text});
  co_await context_.recorder.commit();
}

}  // namespace borda
