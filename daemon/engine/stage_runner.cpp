#include "daemon/engine/stage_runner.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "daemon/engine/load_watch.h"
#include "daemon/engine/sequence_inspection.h"
#include "daemon/model/finding_kinds.h"
#include "daemon/plan/wording.h"
#include "daemon/text/numbers.h"
#include "drivers/text.h"

namespace borda {

namespace {

using namespace std::chrono_literals;

Task<> await_answer(Operator& person, const Request& request, std::string& typed) {
  typed = co_await person.ask(request);
}

}  // namespace

StageRunner::StageRunner(const RunContext& context, Bench& bench, ClimateWatch& climate,
                         HaltSwitch& halt_switch, StatusReporter& reporter)
    : context_(context),
      loop_(context.world.loop),
      bench_(bench),
      climate_(climate),
      halt_switch_(halt_switch),
      reporter_(reporter),
      pan_may_be_loaded_(context.recorder.progress().session() > 0) {}

void StageRunner::break_continuity() {
  last_done_.reset();
  paced_comparison_.reset();
  selected_.reset();
  moving_ = false;
  on_pan_.reset();
  typed_.clear();
}

void StageRunner::note(const Finding& found) {
  context_.logger.write(found.kind.severity == Severity::note ? Level::info : Level::warning,
                        found.text);
  context_.recorder.add(note_entry(loop_.timestamp(), found));
}

Entry StageRunner::entry(EntryKind kind, Timestamp time) const {
  Entry result{.kind = kind,
               .time = time,
               .stage = index_,
               .attempt = attempt_,
               .label = std::string(name_of(stage_->kind))};
  if (stage_->comparison) result.comparison = static_cast<int>(*stage_->comparison) + 1;
  if (stage_->kind == StageKind::cycle || stage_->kind == StageKind::sequence)
    result.cycle = stage_->cycle;
  return result;
}

Task<std::vector<int>> StageRunner::run(const Stage& stage, std::optional<int> index) {
  shares_reading_ = stage.shared_steps > 0 && index && last_done_ == *index - 1;
  last_done_.reset();
  stage_ = &stage;
  index_ = index;
  attempt_ = context_.recorder.progress().last_attempt() + 1;
  air_.clear();
  reporter_.begin(stage);
  if (stage.comparison) context_.world.person.watch(*stage.comparison);
  if (stage.weighs()) {
    climate_.require_fresh();
    climate_.require_within_limits();
  }
  for (std::size_t i = shares_reading_ ? stage.shared_steps : 0; i < stage.steps.size(); ++i) {
    halt_switch_.check();
    const Step& next = stage.steps[i];
    step_ = static_cast<int>(i);
    reporter_.begin(next);
    Task<> work = std::visit([this](auto one) { return perform(one); }, next);
    co_await std::move(work);
    reporter_.end(next);
  }
  last_done_ = index;
  co_await require_live_comparator();
  co_return conclude();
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

std::vector<int> StageRunner::conclude() {
  const auto& attempt = context_.recorder.progress().open_attempt();
  std::vector<Mass> differences;
  if (stage_->kind == StageKind::load_check) {
    inspect_loads(context_.scheme, context_.plan.loadings[*stage_->loading].loading,
                  attempt->readings);
  } else if (stage_->comparison) {
    differences = differences_from_a(series_of(attempt->readings));
    inspect_differences(context_.scheme, context_.scheme.comparisons[*stage_->comparison],
                        differences);
  }
  Entry done = entry(EntryKind::done, loop_.timestamp());
  const std::optional<Climate> air = mean_climate(air_);
  if (air) done.climate = {air->temperature, air->pressure, air->humidity};
  Recognition recognition;
  if (stage_->comparison || stage_->kind == StageKind::load_check) {
    const Progress& progress = context_.recorder.progress();
    recognition = recognise(context_.scheme, context_.plan, progress, progress.sighting_at(done));
  }
  done.raw = recognition.match;
  context_.recorder.add(std::move(done));
  if (stage_->kind == StageKind::load_check && recognition.match == match::doubted) {
    context_.logger.info("the load check shows a change, so it is repeated");
  } else {
    reporter_.end(*stage_, differences, air);
  }
  if (recognition.remark) note(*recognition.remark);
  return recognition.disproved;
}

Task<std::string> StageRunner::ask(Request& request) {
  if (!explanation_.empty()) request.text = std::exchange(explanation_, {}) + "\n" + request.text;
  std::string one_line;
  for (const char c : request.text) one_line += c == '\n' ? std::string(" | ") : std::string(1, c);
  context_.logger.write(Level::detail, "waiting for the operator: " + one_line);
  // Someone who places each load by hand is there already.
  if (request.on_exchanger || request.pressure || (!on_pan_ && !request.wants_reading))
    context_.alert(Alert::operator_needed, request.text);
  reporter_.wait_for("the operator: " + request.text);
  const Duration patience = context_.scheme.procedure.operator_timeout;
  std::string typed;
  const bool done = co_await halt_switch_.until(
      loop_.now() + patience, await_answer(context_.world.person, request, typed));
  reporter_.wait_for("");
  if (!done) throw OperatorGone("nobody confirmed within " + format_duration(patience));
  co_return typed;
}

Task<> StageRunner::ask_for_pan(Request& request) {
  Comparator* comparator = bench_.comparator();
  if (comparator != nullptr) co_await halt_switch_.interruptibly(comparator->set_doors(true));
  co_await ask(request);
  if (comparator != nullptr) co_await halt_switch_.interruptibly(comparator->set_doors(false));
}

Task<> StageRunner::perform(step::Arrange next) {
  const Plan& plan = context_.plan;
  Request request{plan.loadings[next.loading].loading, true,
                  ask_for_loading(plan, next.loading, context_.scheme)};
  co_await ask(request);
}

Task<> StageRunner::perform(step::Place next) {
  const PlacedLoad& placed = context_.plan.loads[next.load];
  if (placed.load.weights.empty()) {
    const step::Unload unload;
    if (pan_may_be_loaded_) co_await perform(unload);
    co_return;
  }
  pan_may_be_loaded_ = true;
  if (bench_.exchanger() != nullptr) {
    co_await place_by_exchanger(placed.position);
    co_return;
  }
  Request request;
  request.wanted[0] = placed.load;
  request.where = placed.where;
  request.text = describe_change(on_pan_, placed, context_.scheme.lab);
  co_await ask_for_pan(request);
  on_pan_ = placed.load;
}

/// Within a comparison, every selection is padded to the slowest of its usual moves, so that the
/// readings are evenly spaced whether the turntable turns or not. The first comes from elsewhere,
/// and does not count.
Duration StageRunner::padding_after(int position, Duration took) {
  // Less than this is the jitter of instruments that answer at once, and not worth waiting for.
  constexpr Duration least_padded = 100ms;
  const std::optional<int> from = std::exchange(selected_, position);
  const bool continues = stage_->comparison && paced_comparison_ == stage_->comparison;
  paced_comparison_ = stage_->comparison;
  if (!continues) paced_moves_.clear();
  if (!from) return {};

  if (const auto usual = move_times_.observe({*from, position}, took)) {
    const std::string& name = context_.scheme.exchanger->name;
    note({finding::slow_move,
          fmt::format("{} took {} to move from position {} to position {}, and usually takes {}. "
                      "Its mechanism may need attention.",
                      name, format_duration(took), *from, position, format_duration(*usual)),
          {.instrument = name}});
  }
  if (continues) paced_moves_.emplace(*from, position);
  Duration slowest{};
  for (const MoveTimes::Move& move : paced_moves_)
    slowest = std::max(slowest, move_times_.usual(move));
  return slowest >= least_padded ? slowest - took : Duration{};
}

Task<> StageRunner::place_by_exchanger(int position) {
  Exchanger& exchanger = *bench_.exchanger();
  const Instant began = loop_.now();
  moving_ = true;
  co_await exchanger.select(position);
  moving_ = false;
  co_await halt_switch_.sleep(padding_after(position, loop_.now() - began));

  for (;;) {
    moving_ = true;
    const Exchanger::Lowered level = co_await exchanger.lower();
    moving_ = false;
    if (level == Exchanger::Lowered::on_pan) break;
    co_await halt_switch_.sleep(context_.scheme.procedure.settle);
  }
}

Task<> StageRunner::perform(step::Unload /*next*/) {
  selected_.reset();  // The next move has nothing to lift, and so is not like the others.
  if (Exchanger* exchanger = bench_.exchanger()) {
    moving_ = true;
    co_await exchanger->lift();
    moving_ = false;
  } else if (pan_may_be_loaded_) {
    Request request;
    request.text = describe_change(on_pan_, {}, context_.scheme.lab);
    try {
      co_await ask_for_pan(request);
    } catch (const OperatorGone&) {
      if (stage_->kind != StageKind::finish) throw;
      context_.logger.warning("nobody confirmed that the pan is empty");
    }
    on_pan_ = Load{};
  }
  pan_may_be_loaded_ = false;
}

Task<> StageRunner::perform(step::Settle next) {
  return halt_switch_.sleep(next.duration);
}

Task<> StageRunner::perform(step::Delay next) {
  const Progress& progress = context_.recorder.progress();
  const auto& mark = progress.last_done();
  return halt_switch_.sleep(next.duration - (mark ? progress.since(*mark, loop_.timestamp()) : 0s));
}

Task<> StageRunner::perform(step::Adjust next) {
  Comparator* comparator = bench_.comparator();
  Exchanger* exchanger = bench_.exchanger();
  typed_.clear();
  if (context_.scheme.procedure.adjust == Adjusting::by_hand || comparator == nullptr) {
    Request request;
    request.text = "Adjust the balance, and leave its pan empty.";
    co_await ask(request);
    co_return;
  }
  const bool by_exchanger = exchanger != nullptr && exchanger->adjusts();
  const bool loaded = by_exchanger || comparator->adjusts_loaded();
  if (loaded) {
    const step::Place place{next.load};
    co_await perform(place);
    co_await halt_switch_.sleep(context_.scheme.procedure.settle);
  }
  Task<> adjusting = by_exchanger ? exchanger->adjust() : comparator->adjust();
  co_await halt_switch_.interruptibly(std::move(adjusting));
  const step::Unload unload;
  if (loaded) co_await perform(unload);
}

Task<> StageRunner::perform(step::Sample /*next*/) {
  return halt_switch_.interruptibly(climate_.refresh());
}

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

Task<> StageRunner::perform(step::Read next) {
  const PlacedLoad& placed = context_.plan.loads[next.load];
  std::optional<Indication> indication;
  try {
    if (Comparator* comparator = bench_.comparator()) {
      indication = co_await halt_switch_.interruptibly(comparator->read());
    } else {
      indication = co_await read_by_hand(placed);
    }
  } catch (const Fault& fault) {
    if (fault.kind() != FaultKind::out_of_range) throw;
    throw Implausible(fmt::format(
        "wrong load: {}{} is out of the comparator's range ({})",
        name_of(placed.load, context_.scheme.lab),
        placed.position == 0 ? "" : fmt::format(" on position {}", placed.position), fault.what()));
  }
  check_last_digit(*indication);
  if (!next.starts_cycle) check_spacing(indication->line.time.monotonic);

  Entry reading = entry(EntryKind::reading, indication->line.time);
  reading.instrument = context_.scheme.comparator->name;
  reading.raw = indication->line.bytes;
  reading.step = step_;
  if (next.side) reading.side = name_of(*next.side);
  if (placed.position != 0) reading.position = placed.position;
  reading.value = indication->value;
  reading.text = name_of(placed.load, context_.scheme.lab);
  context_.recorder.add(std::move(reading));
  reporter_.reading(next, indication->value, indication->step);

  if (stage_->kind == StageKind::sequence) {
    const Progress& progress = context_.recorder.progress();
    inspect_weighing(context_.scheme, progress, static_cast<std::size_t>(stage_->cycle - 1),
                     progress.open_attempt()->readings);
  }
  if (stage_->weighs()) {
    climate_.require_fresh();
    climate_.require_within_limits();
  }
  if (const auto air = climate_.latest())
    air_.push_back({air->temperature, air->pressure, air->humidity});
  // A stage's last reading is committed at once too, but together with the stage's end.
  if (static_cast<std::size_t>(step_) + 1 < stage_->steps.size())
    co_await context_.recorder.commit();
}

}  // namespace borda
