// Whether a comparator's readings can be believed as readings. The steps are in stage_runner.cpp.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "daemon/engine/load_watch.h"
#include "daemon/engine/stage_runner.h"
#include "daemon/model/finding_kinds.h"
#include "daemon/text/numbers.h"
#include "drivers/text.h"

namespace borda {

/// A line that has lost a decimal is still a well-formed line, and so is one in a coarser unit.
void StageRunner::check_last_digit(const Indication& indication) {
  const ComparatorSpec& comparator = *context_.scheme.comparator;
  const auto coarser = [&](Mass than) { return indication.step > 1.001 * than; };
  // The readings of earlier sessions show their digit too, unless they are averages.
  const auto& earlier = context_.recorder.progress().first_values();
  const auto is_finer = [&](Mass value) {
    return std::abs(std::remainder(value.in(indication.step), 1)) > 0.01;
  };
  if (!finest_digit_ && !comparator.connection->settings.averaging &&
      std::ranges::any_of(earlier, is_finer))
    finest_digit_ = comparator.model.resolution;
  if (finest_digit_ && coarser(*finest_digit_) && coarser(comparator.model.resolution)) {
    throw Fault(FaultKind::garbage, comparator.name,
                fmt::format("'{}' shows steps of {} where it showed {}. Has its unit been changed?",
                            printable(indication.line.bytes), format_nominal(indication.step),
                            format_nominal(*finest_digit_)));
  }
  if (finest_digit_ && coarser(comparator.model.resolution) &&
      !std::exchange(coarse_digit_noted_, true)) {
    const std::string text =
        fmt::format("{} shows steps of {}, but the uncertainties assume its 'resolution' of {}.",
                    comparator.name, format_nominal(indication.step),
                    format_nominal(comparator.model.resolution));
    note({finding::coarse_steps, text, {.instrument = comparator.name}});
  }
  finest_digit_ = std::min(finest_digit_.value_or(indication.step), indication.step);
}

/// An operator may walk off, and a process may be frozen, without any fault being raised.
void StageRunner::check_spacing(Instant time) {
  const Progress& progress = context_.recorder.progress();
  if (!stage_->weighs() || !(progress.open_attempt() || shares_reading_)) return;
  const Duration gap = time - progress.last_reading()->time.monotonic;
  if (gap <= context_.scheme.guards.long_gap + 2 * context_.scheme.procedure.settle) return;
  throw BrokenSpacing(format_duration(gap) + " passed between two readings of the cycle");
}

/// Readings that are all the same come from a steady comparator with a coarse digit, or from one
/// that is frozen. Only the frozen one shows that value with an empty pan too. The same test
/// tells whether a cycle that is in doubt is the comparator's fault.
Task<> StageRunner::require_live_comparator() {
  const Scheme& scheme = context_.scheme;
  const Progress& progress = context_.recorder.progress();
  const bool compares = stage_->comparison || stage_->kind == StageKind::load_check;
  if (!compares || bench_.comparator() == nullptr) co_return;
  const std::vector<CycleReading>& readings = progress.open_attempt()->readings;
  const Mass value = readings.front().indication;
  const bool all_same =
      std::ranges::count(readings, value, &CycleReading::indication) == std::ssize(readings);
  const std::vector<Sighting>& earlier = progress.sightings();
  const bool in_doubt = scheme.exchanger ? doubted_cycle(progress) != nullptr
                                         : !earlier.empty() && !earlier.back().match.empty();
  if (!in_doubt && (!all_same || (stage_->comparison && live_in_ == stage_->comparison))) co_return;
  const Load& load = context_.plan.loads[std::get<step::Place>(stage_->steps.front()).load].load;
  const Mass nominal = nominal_of(load, scheme.lab.weights);
  // An operator is troubled only where such weights would hardly agree to the last digit.
  const Mass evidence = scheme.exchanger ? nominal : typical_error(AccuracyClass::e2, nominal);
  if (evidence < 10 * scheme.comparator->model.resolution) co_return;

  const step::Unload unload;
  co_await perform(unload);
  co_await halt_switch_.sleep(scheme.procedure.settle);
  last_done_.reset();
  live_in_.reset();
  std::optional<Indication> empty;
  try {
    empty = co_await halt_switch_.interruptibly(bench_.comparator()->read_now());
  } catch (const Fault& fault) {
    if (fault.kind() != FaultKind::out_of_range && fault.kind() != FaultKind::refused) throw;
  }
  if (empty && abs(empty->value - readings.back().indication) < nominal / 2) {
    const std::string& name = scheme.comparator->name;
    const std::string line = printable(empty->line.bytes);
    throw Implausible(
        all_same ? fmt::format("{} looks frozen: it repeats '{}' for every load, and for the empty "
                               "pan too. Restart it, and see that the loads really leave the pan.",
                               name, line)
                 : fmt::format("{} does not follow its load: it shows '{}' with an empty pan. It "
                               "may answer one reading late, or the load may not leave the pan.",
                               name, line),
        {.in_doubt = cycles_since_a_difference(scheme, context_.plan, progress),
         .tries = all_same ? 2 : 1});
  }
  live_in_ = stage_->comparison;
}

}  // namespace borda
