// How the engine looks back on the cycles that it has, and voids those that cannot count.

#include <fmt/core.h>

#include <algorithm>

#include "daemon/engine/engine.h"
#include "daemon/engine/load_watch.h"
#include "daemon/model/finding_kinds.h"

namespace borda {

void Engine::void_cycle(std::size_t comparison, const Cycle& cycle, std::string_view cause,
                        const std::string& reason) {
  context_.recorder.add({.kind = EntryKind::voided,
                         .time = loop_.timestamp(),
                         .stage = cycle.stage,
                         .attempt = cycle.attempt,
                         .label = std::string(cause),
                         .comparison = static_cast<int>(comparison) + 1,
                         .cycle = cycle.number,
                         .text = reason});
  runner_.break_continuity();
}

void Engine::void_attempts(const std::vector<int>& attempts, std::string_view cause,
                           const std::string& reason) {
  if (attempts.empty()) return;
  const std::map<std::size_t, std::vector<Cycle>> before = progress().cycles();
  for (const auto& [comparison, cycles] : before) {
    for (const Cycle& cycle : cycles) {
      if (std::ranges::count(attempts, cycle.attempt) == 0) continue;
      if (cause == void_cause::disturbed) {
        repeat_disturbed(comparison, cycle, reason);
        continue;
      }
      context_.logger.warning(
          fmt::format("comparison {}, cycle {} is voided", comparison + 1, cycle.number));
      void_cycle(comparison, cycle, cause, reason);
    }
  }
}

void Engine::repeat_disturbed(std::size_t comparison, const Cycle& cycle,
                              const std::string& reason) {
  const auto number = static_cast<int>(comparison) + 1;
  const auto repeats = std::ranges::count_if(progress().voided(), [&](const Entry& entry) {
    return entry.comparison == number && entry.label == void_cause::disturbed;
  });
  if (repeats >= context_.scheme.guards.most_repeats) {
    if (!kept_.insert(cycle.attempt).second) return;
    const std::string text = fmt::format(
        "Comparison {}, cycle {} is kept, because 'most_repeats' allows no more repeats. It is {}.",
        number, cycle.number, reason);
    return record_.note({finding::disturbed_cycle_kept, text, {.comparisons = {comparison}}});
  }
  context_.logger.warning(
      fmt::format("comparison {}, cycle {} is voided as {}", number, cycle.number, reason));
  void_cycle(comparison, cycle, void_cause::disturbed, reason);
}

void Engine::void_disproved(const std::vector<int>& attempts) {
  void_attempts(attempts, void_cause::disturbed,
                "disturbed: the later weighings do not confirm its difference");
}

/// The readings of a cycle must be evenly spaced, so the cycle of that step begins again. Before
/// the first step of one, that is the cycle before it, unless the exchanger has been loaded anew
/// since.
void Engine::take_back(const std::string& reason) {
  void_open_attempt(void_cause::taken_back, reason);
  runner_.break_continuity();
  runner_.explain_next_request("Taken back. This cycle begins again.");
  if (runner_.has_answer_in_stage()) return;
  std::optional<std::size_t> comparison;
  Cycle latest;
  for (const auto& [index, cycles] : progress().cycles()) {
    if (cycles.empty() || cycles.back().attempt < latest.attempt) continue;
    comparison = index;
    latest = cycles.back();
  }
  if (!comparison || (next_stage()->loading && loading_of(*comparison) != next_stage()->loading)) {
    runner_.explain_next_request("There is nothing to take back.");
    return;
  }
  const std::string name = fmt::format("comparison {}, cycle {}", *comparison + 1, latest.number);
  context_.logger.warning(name + " is voided");
  void_cycle(*comparison, latest, void_cause::taken_back, reason);
  runner_.explain_next_request(fmt::format("Taken back: {} begins again.", name));
}

bool Engine::is_complete(std::size_t comparison) const {
  const std::map<std::size_t, int>& wanted = progress().wanted_cycles();
  return progress().cycle_count(comparison) >=
         (wanted.contains(comparison) ? wanted.at(comparison)
                                      : context_.scheme.comparisons[comparison].cycles);
}

void Engine::void_if_disturbed(std::size_t comparison) {
  if (!is_complete(comparison)) return;
  const auto found = find_disturbance(context_.scheme, progress(), comparison);
  if (found && found->proven) repeat_outlier(comparison, *found);
}

void Engine::repeat_outlier(std::size_t comparison, const Disturbance& found) {
  if (is_alone_before_a_break(progress(), comparison, found.cycle.attempt)) {
    record_.note({finding::load_changed,
                  fmt::format("The only cycle of comparison {} from before an interruption "
                              "disagrees with all cycles after it. That cycle is repeated, but a "
                              "load may have changed during the interruption.",
                              comparison + 1),
                  {.comparisons = {comparison}}});
  }
  repeat_disturbed(comparison, found.cycle, found.reason);
}

std::optional<std::size_t> Engine::loading_of(std::size_t comparison) const {
  return std::ranges::find(context_.plan.stages, comparison, &Stage::comparison)->loading;
}

/// The first comparisons of a run are judged by few cycles. So before the loads or the pressure are
/// changed, each is judged again by all, and gets spare cycles while one of its own stays suspect.
Task<bool> Engine::review_comparisons(std::size_t latest) {
  // With ten more, Student's limit is down to six standard deviations.
  constexpr std::size_t most_spare_cycles = 10;
  const Scheme& scheme = context_.scheme;
  for (std::size_t index = 0; index <= latest; ++index) {
    if (progress().cycle_count(index) == 0 || loading_of(index) != loading_of(latest) ||
        scheme.comparisons[index].pressure != scheme.comparisons[latest].pressure)
      continue;
    const std::optional<Disturbance> found = find_disturbance(scheme, progress(), index);
    if (!found || kept_.contains(found->cycle.attempt)) continue;
    if (found->proven) {
      repeat_outlier(index, *found);
      co_return true;
    }
    const auto& made = progress().spare_cycles();
    const std::size_t count = made.contains(index) ? made.at(index).size() : 0;
    if (count == most_spare_cycles) continue;
    if (count == 0) {
      context_.logger.info(fmt::format(
          "comparison {}, cycle {} is far from the others, so spare cycles are made to test it",
          index + 1, found->cycle.number));
    }
    Stage spare = further_cycle(context_.plan, index, static_cast<int>(count) + 1);
    spare.kind = StageKind::spare_cycle;
    const bool has_prepared = co_await reestablish(spare);
    if (has_prepared) co_return true;
    co_await run_extra(spare);
    co_return true;
  }
  co_return false;
}

Task<bool> Engine::review(const Stage& next) {
  if (progress().sightings().empty()) co_return false;
  const Sighting* doubted = doubted_cycle(progress());
  if (doubted != nullptr && !options_.confirm_loading) {
    const std::size_t comparison = doubted->comparison.value();
    context_.logger.info("the loads do not read as before, so they are checked");
    co_await run_extra(load_check_stage(context_.plan, loading_of(comparison).value()));
    recheck_loads_ = false;
    if (doubted_cycle(progress()) == nullptr) void_if_disturbed(comparison);
    co_return true;
  }
  const Sighting& last = progress().sightings().back();
  if (!last.counts && (last.match == match::doubted || last.match == match::refused))
    recheck_loads_ = true;
  const bool ends_loading = next.kind == StageKind::loading || next.kind == StageKind::finish;
  const int index = progress().next_stage();
  if (index == 0 || (!ends_loading && next.kind != StageKind::pressure)) co_return false;
  const Stage& before = context_.plan.stages[static_cast<std::size_t>(index) - 1];
  if (before.kind == StageKind::cycle) {
    const bool has_acted = co_await review_comparisons(*before.comparison);
    if (has_acted) co_return true;
  }
  if (ends_loading && context_.scheme.exchanger) {
    if (const auto remark = remark_on_equal_loads(context_.scheme, progress()))
      record_.note(*remark);
  }
  co_return false;
}

}  // namespace borda
