#include "daemon/archive/amending.h"

#include <fmt/format.h>

#include <algorithm>

#include "daemon/archive/mended_input.h"
#include "daemon/archive/run_headers.h"
#include "daemon/archive/stored_result.h"
#include "daemon/archive/stored_run.h"
#include "daemon/history/acceptance.h"
#include "daemon/model/legs.h"
#include "daemon/store/amendment_entry.h"
#include "daemon/text/numbers.h"
#include "drivers/text.h"

namespace borda {
namespace {

using Action = Amendment::Action;

RunInfo amendable_run(Store& store, RunId id, Action action) {
  RunInfo run = run_with_own_result(store, id, "amended", "amend");
  if (action == Action::finish &&
      (run.state == RunState::finished || run.state == RunState::measured))
    throw NotAcceptable(fmt::format("run {} is {} already.", id, name_of(run.state)));
  if (action == Action::repeat && run.state != RunState::finished)
    throw NotAcceptable(fmt::format(
        "run {0} has not finished. Resume it first, or close it with 'borda amend {0} --finish'.",
        id));
  return run;
}

const Comparison& comparison_meant(const Result& stored, const Amendment& wish) {
  const std::vector<Comparison>& all = stored.scheme.comparisons;
  if (wish.row.value() >= all.size())
    throw NotAcceptable(fmt::format("there is no comparison {}, since run {} has {}.",
                                    *wish.row + 1, stored.run->id, all.size()));
  return all[*wish.row];
}

void complete_exclusion(const Result& stored, Amendment& wish) {
  const Comparison& comparison = comparison_meant(stored, wish);
  const RunRecord& record = *stored.record_of(comparison);
  const std::size_t first_row = *wish.row - comparison.pair;
  wish.run = record.id;
  if (wish.cycle) {
    const auto& all = record.progress.cycles();
    for (const Cycle& cycle : all.contains(first_row) ? all.at(first_row) : std::vector<Cycle>{}) {
      if (cycle.number == *wish.cycle) wish.attempt = cycle.attempt;
    }
    if (!wish.attempt)
      throw NotAcceptable(
          fmt::format("comparison {} has no measured cycle {}.", *wish.row + 1, *wish.cycle));
  }
  for (const Amendment& earlier : stored.amendments) {
    const bool covers = earlier.action == Action::exclude && earlier.run == wish.run &&
                        rows_of_weighing(stored.scheme, first_row).contains(*earlier.row);
    if (covers && (!earlier.attempt || earlier.attempt == wish.attempt))
      throw NotAcceptable("that comparison or cycle is left out already.");
  }
}

RunHeader header_for_repeat(const Result& stored, const RunInfo& run, const Amendment& wish) {
  const Comparison& comparison = comparison_meant(stored, wish);
  if (!stored.scheme.traits().has_design || !comparison.to_measure() ||
      run.header.comparator_port == "replay")
    throw NotAcceptable("only a comparison of a design that Borda has measured can be repeated.");
  // A run to a target may have given it more than its least.
  const int cycles =
      std::max(comparison.cycles,
               stored.record_of(comparison)->progress.cycle_count(*wish.row - comparison.pair));
  RunHeader header =
      header_for(scheme_of_repeat(stored.scheme, *wish.row, cycles), {}, run.header.virtual_time);
  Filing& filing = header.filing;
  filing.job = run.id;
  filing.leg = comparison.leg;
  filing.repeated_row = *wish.row;
  filing.repeated_cycles = cycles;
  filing.part = fmt::format("comparison {} again", *wish.row + 1);
  return header;
}

/// Nothing is recorded that would leave the run without a result.
void try_out(Store& store, const RunInfo& run, const Amendment& amendment,
             const std::stop_token& stop) {
  try {
    const Result result = evaluate_stored(store, run, stop, {.proposed = amendment});
    const bool has_lost =
        std::ranges::count(result.findings.all(), finding::weights_missing, &Finding::kind) > 0;
    if (has_lost && std::ranges::none_of(result.weights, is_calibrated, &WeightResult::role))
      throw NotAcceptable("no weight would have a result after that, so nothing is amended.");
  } catch (const IncompleteRun& error) {
    throw NotAcceptable(fmt::format("nothing is amended, since {}.", error.what()));
  }
}

}  // namespace

CheckedAmendment check_amendment(Store& store, RunId run, Amendment wish,
                                 const std::stop_token& stop) {
  wish.reason = printable(trimmed(wish.reason));
  if (wish.reason.empty())
    throw NotAcceptable("an amendment needs its reason. Give it with --reason.");
  CheckedAmendment checked{amendable_run(store, run, wish.action)};
  const Result stored = gather_stored(store, checked.run);
  const Snapshot input = amended_input(store, run, stored.amendments);
  if (wish.action != Action::from && stored.scheme.traits().of_balance)
    throw NotAcceptable(
        "a calibration or assessment of a balance needs all of its tests, so it can be amended "
        "only with --from.");
  if (wish.action == Action::from) {
    wish.input = accept_mended(input, wish.input.value(), checked.run.header);
    wish.changes = changes_between(input, *wish.input);
    if (wish.changes.empty())
      throw NotAcceptable(fmt::format("these files are the same as those of run {}.", run));
  }
  if (wish.action == Action::exclude) complete_exclusion(stored, wish);
  if (wish.action == Action::repeat) {
    checked.repeat = {header_for_repeat(stored, checked.run, wish), input};
  } else if (checked.run.state == RunState::finished || wish.action == Action::finish) {
    try_out(store, checked.run, wish, stop);
  }
  checked.amendment = std::move(wish);
  return checked;
}

RecordedAmendment record_amendment(Store& store, CheckedAmendment checked, Timestamp now,
                                   bool queued) {
  const RunInfo& run = checked.run;
  const bool closes = checked.amendment.action == Action::finish;
  RecordedAmendment recorded{std::move(checked.amendment),
                             closes || run.state == RunState::finished};
  Amendment& amendment = recorded.amendment;
  amendment.time = now.utc;
  store.write([&] {
    if (store.find(run.id).value().entries != run.entries)
      throw NotAcceptable(fmt::format("run {} has changed meanwhile. Try again.", run.id));
    if (checked.repeat) {
      auto& [header, input] = *checked.repeat;
      header.created = now.utc;
      header.queued = queued;
      amendment.run = store.create_runs(header, input).front();
    }
    for (const RunInfo& member : closes ? store.runs_for(run.id) : std::vector<RunInfo>{}) {
      const Entry end = state_entry(now, RunState::aborted,
                                    fmt::format("closed by an amendment of run {}", run.id));
      if (!is_over(member.state)) store.append(member.id, member.entries, {&end, 1});
    }
    std::vector<Entry> entries{amendment_entry(amendment, now),
                               {.kind = EntryKind::decision,
                                .time = now,
                                .label = "amendment",
                                .text = describe(amendment)}};
    recorded.was_withdrawn = std::ranges::count(store.accepted(), run.id) > 0;
    if (recorded.was_withdrawn)
      entries.push_back(
          {.kind = EntryKind::history, .time = now, .label = "withdrawn", .text = amendment.user});
    if (recorded.is_to_be_solved)
      entries.push_back(state_entry(now, checked.repeat ? RunState::queued : RunState::measured));
    store.append(run.id, run.entries, entries);
  });
  return recorded;
}

}  // namespace borda
