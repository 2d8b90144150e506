#pragma once

#include <exception>
#include <optional>
#include <set>
#include <string>

#include "core/settling.h"
#include "daemon/engine/bench.h"
#include "daemon/engine/climate_watch.h"
#include "daemon/engine/context.h"
#include "daemon/engine/halt_switch.h"
#include "daemon/engine/inspection.h"
#include "daemon/engine/retry_policy.h"
#include "daemon/engine/stage_runner.h"
#include "daemon/engine/status_reporter.h"
#include "daemon/store/precedents.h"

namespace borda {

struct Outcome {
  RunState state;  ///< `measured`, or one in which the run has stopped short.
  std::string reason;
};

struct EngineOptions {
  std::string boot;  ///< Names the monotonic clock: it is the same while that one is.
  /// Someone has just typed the command, and would rather hear of a wrong port than wait for it.
  bool attended_start = false;
  /// It repeats the run before it, which may have left its loading in place.
  bool repeats = false;
  /// The exchanger may have been loaded otherwise since this run last used it.
  bool confirm_loading = false;
  /// The operator has confirmed the first loading without being asked.
  bool first_loading_confirmed = false;
  /// Until then, it only has its loads put on, checked and centred.
  std::optional<UtcTime> not_before;
  /// Looks up the other runs on the comparator, once that has said who it is. It may be empty.
  std::function<Precedents(const Identity&)> precedents;
};

/// Takes a run from wherever its journal ends towards the end of its plan, through whatever goes
/// wrong. Starting and resuming are the same thing.
class Engine {
 public:
  Engine(RunContext context, EngineOptions options);

  /// However it ends, it has tried to empty the pan and to record the outcome.
  Task<Outcome> run();

  void halt(Halt how) { halt_switch_.request(how); }
  [[nodiscard]] Activity activity() const { return reporter_.activity(); }
  [[nodiscard]] bool suspended() const { return suspended_; }

 private:
  struct Setback;

  void begin_session();
  void heed_precedents();
  [[nodiscard]] bool has_had_long_gap() const;
  void make_up_for_long_gap();
  Task<> measure();
  Task<> wait_for_start(const Stage& next);
  /// This and `review` say whether they have weighed, after which the next stage may be another.
  Task<bool> reestablish(const Stage& stage);
  Task<> run_extra(const Stage& stage);
  Task<> run_stage(const Stage& stage, int index);
  Task<> measure_to_target(const Stage& stage);
  Task<> measure_more(std::size_t comparison);
  Task<> wait_until_settled(const Stage& stage);
  Task<> reopen_settling_if_drifting(std::size_t loading);
  Task<std::optional<Drift>> drift_in(std::size_t loading, Caution caution);
  void set_deadline();
  [[nodiscard]] Duration time_to_deadline() const;
  void void_cycle(std::size_t comparison, const Cycle& cycle, std::string_view cause,
                  const std::string& reason);
  void void_attempts(const std::vector<int>& attempts, std::string_view cause,
                     const std::string& reason);
  void repeat_disturbed(std::size_t comparison, const Cycle& cycle, const std::string& reason);
  void repeat_outlier(std::size_t comparison, const Disturbance& found);
  void void_disproved(const std::vector<int>& attempts);
  void void_if_disturbed(std::size_t comparison);
  void take_back(const std::string& reason);
  [[nodiscard]] bool is_complete(std::size_t comparison) const;
  [[nodiscard]] std::optional<std::size_t> loading_of(std::size_t comparison) const;
  Task<bool> review(const Stage& next);
  Task<bool> review_comparisons(std::size_t latest);
  void void_open_attempt(std::string_view cause, const std::string& reason,
                         const std::string& rule = "");

  [[nodiscard]] Setback classify(const std::exception_ptr& error) const;
  /// Nothing if the run may try again now.
  Task<std::optional<Outcome>> recover(const Setback& setback);
  Task<std::optional<Outcome>> wait_for_climate(const Setback& setback);
  void suspend(const std::string& reason);
  Task<std::optional<std::string>> clear_pan();
  Task<Outcome> conclude(Outcome outcome);
  /// Why they could not be written, if so.
  Task<std::optional<Setback>> write_last_entries(bool patiently);

  [[nodiscard]] const Progress& progress() const { return context_.recorder.progress(); }
  [[nodiscard]] const Stage* next_stage() const;

  RunContext context_;
  EngineOptions options_;
  Loop& loop_;
  HaltSwitch halt_switch_;
  InstrumentRecord record_;
  Bench bench_;
  ClimateWatch climate_;
  StatusReporter reporter_;
  StageRunner runner_;
  RetryPolicy retries_;

  bool connected_once_ = false;
  bool left_in_place_ = false;  ///< The first loading, by the run that this one repeats.
  std::optional<std::size_t> established_;  ///< The stage that others rely on, since the last gap.
  bool suspended_ = false;
  bool recheck_loads_ = false;
  int warm_ups_left_ = 0;
  std::set<int> kept_;  ///< The attempts of disturbed cycles that have been warned of.
  std::optional<Instant> last_extra_stage_;
  std::optional<Instant> last_adjustment_;
  Instant last_setback_;
  std::optional<Instant> out_of_limits_since_;
};

}  // namespace borda
