#include "daemon/engine/stage_runner.h"

#include <fmt/core.h>

#include "daemon/engine/load_watch.h"
#include "daemon/engine/sequence_inspection.h"
#include "daemon/plan/wording.h"
#include "daemon/text/numbers.h"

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
  has_answer_ = false;
  reporter_.begin(stage);
  context_.progressed(false);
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
  if (stage_->kind == StageKind::settling_round)
    differences = differences_from_a(series_of(attempt->readings));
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
  request.can_go_back = stage_->comparison ||
                        (stage_->kind == StageKind::finish && context_.scheme.sequences.empty());
  std::string one_line;
  for (const char c : request.text) one_line += c == '\n' ? std::string(" | ") : std::string(1, c);
  context_.logger.write(Level::detail, "waiting for the operator: " + one_line);
  reporter_.wait_for_operator(request.text);
  // Someone who places each load by hand is there already.
  if (request.on_exchanger || request.pressure || (!on_pan_ && !request.wants_reading))
    context_.alert(Alert::operator_needed, request.text);
  const Duration patience = context_.scheme.procedure.operator_timeout;
  std::string typed;
  const bool done = co_await halt_switch_.until(
      loop_.now() + patience, await_answer(context_.world.person, request, typed));
  reporter_.wait_for("");
  if (!done) throw OperatorGone("nobody confirmed within " + format_duration(patience));
  has_answer_ = true;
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

Task<> StageRunner::perform(step::Fetch /*next*/) {
  Request request;
  request.text = ask_for_arrivals(context_.scheme);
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
