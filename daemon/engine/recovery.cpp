#include <fmt/core.h>

#include <algorithm>

#include "daemon/engine/engine.h"
#include "daemon/engine/inspection.h"
#include "daemon/text/numbers.h"

// What the engine does about a setback. Its way forward is in engine.cpp.
namespace borda {

using namespace std::chrono_literals;

struct Engine::Setback {
  enum class Kind { halt, instrument, wrong_load, climate, storage, spacing, taken_back, hopeless };
  Kind kind;
  std::string reason;
  Trouble trouble = Trouble::passing;
  bool of_exchanger = false;
  bool silence = false;
  Implausible::Consequences consequences;
};

namespace {

Outcome outcome_of(Halt halt) {
  if (halt == Halt::abort) return {RunState::aborted, "aborted on request"};
  if (halt == Halt::pause) return {RunState::paused, "paused on request"};
  return {RunState::interrupted, "interrupted by a signal"};
}

bool asks_operator(const Stage& stage) {
  return stage.kind == StageKind::pressure || std::ranges::any_of(stage.steps, [](const Step& one) {
           return std::holds_alternative<step::Arrange>(one);
         });
}

Trouble trouble_of(const Fault& fault, bool of_exchanger, bool in_move) {
  if (fault.kind() == FaultKind::wrong_instrument) return Trouble::doubt;
  if (fault.kind() == FaultKind::hardware) return of_exchanger ? Trouble::lasting : Trouble::doubt;
  return in_move && fault.kind() != FaultKind::link ? Trouble::failed_move : Trouble::passing;
}

}  // namespace

Task<Outcome> Engine::run() {
  begin_session();
  std::optional<Outcome> outcome;
  while (!outcome) {
    std::exception_ptr error;
    try {
      co_await measure();
      outcome = Outcome{RunState::measured, ""};
    } catch (...) {
      error = std::current_exception();
    }
    if (!error) break;
    const Setback setback = classify(error);
    try {
      outcome = co_await recover(setback);
    } catch (const Halted&) {
      outcome = outcome_of(halt_switch_.requested());
    }
  }
  Task<Outcome> end = conclude(*outcome);
  co_return co_await std::move(end);
}

Engine::Setback Engine::classify(const std::exception_ptr& error) const {
  using Kind = Setback::Kind;
  try {
    std::rethrow_exception(error);
  } catch (const Halted&) {
    return {Kind::halt, outcome_of(halt_switch_.requested()).reason};
  } catch (const Fault& fault) {
    const bool of_exchanger =
        bench_.exchanger() != nullptr && fault.instrument() == bench_.exchanger()->name();
    const Trouble trouble = trouble_of(fault, of_exchanger, runner_.failed_in_move());
    return {Kind::instrument, fault.what(), trouble, of_exchanger && trouble != Trouble::passing,
            fault.kind() == FaultKind::silence};
  } catch (const Implausible& implausible) {
    return {.kind = Kind::wrong_load,
            .reason = implausible.what(),
            .trouble = Trouble::doubt,
            .of_exchanger = implausible.consequences().of_exchanger,
            .consequences = implausible.consequences()};
  } catch (const OutOfLimits& limits) {
    return {Kind::climate, limits.what()};
  } catch (const RecordLost& lost) {
    return {Kind::hopeless, lost.what(), Trouble::lasting};
  } catch (const StorageError& storage) {
    return {Kind::storage, fmt::format("the journal cannot be written: {}", storage.what()),
            storage.locked() ? Trouble::locked : Trouble::passing};
  } catch (const TakenBack& back) {
    return {Kind::taken_back, back.what()};
  } catch (const BrokenSpacing& spacing) {
    return {Kind::spacing, spacing.what()};
  } catch (const std::exception& other) {
    return {Kind::hopeless, other.what(), Trouble::lasting};
  }
}

void Engine::suspend(const std::string& reason) {
  reporter_.wait_for(reason);
  if (std::exchange(suspended_, true)) return;
  context_.logger.warning("suspended: " + reason);
  context_.recorder.add(state_entry(loop_.timestamp(), RunState::suspended, reason));
  context_.recorder.offer();
  context_.alert(Alert::suspended, reason);
}

Task<std::optional<std::string>> Engine::clear_pan() {
  if (!runner_.pan_may_be_loaded() || bench_.exchanger() == nullptr) co_return std::nullopt;
  std::optional<std::string> obstacle = co_await bench_.clear_pan();
  if (!obstacle) runner_.note_pan_cleared();
  co_return obstacle;
}

Task<std::optional<Outcome>> Engine::wait_for_climate(const Setback& setback) {
  suspend(setback.reason);
  co_await clear_pan();
  const Duration patience = context_.scheme.guards.suspend_for;
  if (!out_of_limits_since_) out_of_limits_since_ = loop_.now();
  bool good = true;
  try {
    good = co_await halt_switch_.until(*out_of_limits_since_ + patience,
                                       climate_.until_within_limits());
  } catch (const Fault&) {
    // The next try meets the same fault, and deals with it as one.
  }
  last_setback_ = loop_.now();
  if (good) co_return std::nullopt;
  co_return Outcome{RunState::failed,
                    fmt::format("the climate has been outside its limits for {}: {}",
                                format_duration(patience), setback.reason)};
}

Task<std::optional<Outcome>> Engine::recover(const Setback& setback) {
  using Kind = Setback::Kind;
  if (setback.kind == Kind::taken_back) {
    take_back(setback.reason);
    co_return std::nullopt;
  }
  if (setback.kind != Kind::halt && setback.kind != Kind::climate) {
    context_.logger.warning(setback.reason);
  }
  void_open_attempt(setback.kind == Kind::wrong_load ? void_cause::implausible : void_cause::gap,
                    setback.reason, setback.consequences.rule);
  void_attempts(setback.consequences.in_doubt, void_cause::implausible, setback.reason);
  context_.recorder.offer();
  runner_.break_continuity();
  halt_switch_.check();
  if (setback.kind == Kind::climate) co_return co_await wait_for_climate(setback);

  // A person can put a wrong load right, and gets more tries at it than a machine.
  const Stage* stage = next_stage();
  const bool checking_loads = stage != nullptr && stage->kind == StageKind::load_check;
  const bool person_can_help =
      setback.kind == Kind::wrong_load &&
      (bench_.exchanger() == nullptr || setback.consequences.ask_operator ||
       (stage != nullptr && asks_operator(*stage)) ||
       (checking_loads && !context_.plan.loadings[*stage->loading].in_place && !left_in_place_));
  if (person_can_help) {
    runner_.explain_next_request(setback.reason);
    options_.confirm_loading = checking_loads || setback.consequences.ask_operator;
  }

  Instant alive = std::exchange(last_setback_, loop_.now());
  if (const auto& mark = progress().last_reading(); mark && !progress().rebooted_since(*mark)) {
    alive = std::max(alive, mark->time.monotonic);
  }
  const std::optional<Duration> pause = retries_.after(
      setback.trouble, loop_.now() - alive, person_can_help ? 5 : setback.consequences.tries);
  const bool starting = options_.attended_start && !connected_once_;
  if (!pause || (starting && retries_.failures() >= (setback.silence ? 2 : 3))) {
    co_return Outcome{setback.of_exchanger ? RunState::stuck : RunState::failed, setback.reason};
  }

  if (retries_.failures() > 1 && setback.kind == Kind::instrument) bench_.disconnect();
  if (*pause > 0s && !starting) {
    const bool was_running = !suspended_;
    suspend(setback.reason);
    // Not where the exchanger itself is the trouble: the next try asks it where it is first.
    if (was_running && !setback.of_exchanger) co_await clear_pan();
  }
  co_await halt_switch_.sleep(*pause);
  co_return std::nullopt;
}

Task<Outcome> Engine::conclude(Outcome outcome) {
  if (outcome.state != RunState::measured) {
    reporter_.wait_for("the pan to be emptied");
    const std::optional<std::string> still_pumping = co_await bench_.release_pressure();
    if (still_pumping) {
      context_.logger.write(Level::error,
                            "the pressure controller may still be controlling: " + *still_pumping);
    } else if (context_.scheme.traits().varies_pressure && climate_.latest()) {
      context_.logger.warning(
          fmt::format("the chamber is left at about {:.0f} hPa; bring it to the room's pressure "
                      "before you open it",
                      climate_.latest()->pressure.in(units::hpa)));
    }
    const std::optional<std::string> obstacle = co_await clear_pan();
    // A stronger wish may have come in the meantime.
    if (halt_switch_.requested() == Halt::abort) outcome = outcome_of(Halt::abort);
    if (obstacle) {
      context_.logger.write(Level::error, "a load may still be on the pan: " + *obstacle);
      outcome.reason += " (a load may still be on the pan)";
      if (outcome.state == RunState::failed) outcome.state = RunState::stuck;
    } else if (runner_.pan_may_be_loaded() && bench_.exchanger() == nullptr) {
      context_.logger.warning("take the load off the pan");
    }
  }
  co_await bench_.hand_back(outcome.state == RunState::measured);
  co_await climate_.leave();
  context_.recorder.add(state_entry(loop_.timestamp(), outcome.state, outcome.reason));
  const bool measured = outcome.state == RunState::measured;
  const std::optional<Setback> unwritten = co_await write_last_entries(measured);
  if (!unwritten) co_return outcome;
  context_.logger.write(Level::error, unwritten->reason);
  if (measured || (unwritten->trouble == Trouble::lasting && !has_failed(outcome.state)))
    outcome = {RunState::failed, unwritten->reason};
  co_return outcome;
}

Task<std::optional<Engine::Setback>> Engine::write_last_entries(bool patiently) {
  for (Instant last_try = loop_.now();;) {
    std::exception_ptr error;
    try {
      co_await context_.recorder.flush(loop_, 5s);
      co_return std::nullopt;
    } catch (const StorageError&) {
      error = std::current_exception();
    }
    const Setback setback = classify(error);
    const Duration lost = loop_.now() - last_try;
    last_try = loop_.now();
    const std::optional<Duration> pause = retries_.after(setback.trouble, lost, 1);
    if (!patiently || !pause) co_return setback;
    context_.logger.warning(setback.reason);
    try {
      co_await halt_switch_.sleep(*pause);
    } catch (const Halted&) {
      patiently = false;
    }
  }
}

}  // namespace borda
