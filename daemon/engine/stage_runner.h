#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "daemon/engine/bench.h"
#include "daemon/engine/climate_watch.h"
#include "daemon/engine/context.h"
#include "daemon/engine/halt_switch.h"
#include "daemon/engine/move_times.h"
#include "daemon/engine/status_reporter.h"

namespace borda {

/// A cycle's readings are too far apart in time to be trusted together.
class BrokenSpacing : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Carries out the steps of one stage after another. It knows nothing of recovery: whatever goes
/// wrong is thrown, and leaves the attempt open.
class StageRunner {
 public:
  StageRunner(const RunContext& context, Bench& bench, ClimateWatch& climate,
              HaltSwitch& halt_switch, StatusReporter& reporter);

  /// One attempt, which ends with its `done` entry added but not yet committed. `index` is the
  /// stage's place in the plan; the extra stages of a recovery have none. Gives the attempts of
  /// earlier cycles that this one has shown to be wrong.
  Task<std::vector<int>> run(const Stage& stage, std::optional<int> index);

  /// After a gap, nothing may be shared with the cycle before, and the pace must be found again.
  void break_continuity();
  /// Words to put before the next request to the operator.
  void explain_next_request(std::string reason) { explanation_ = std::move(reason); }

  /// Whether the operator has answered anything in the latest stage.
  [[nodiscard]] bool has_answer_in_stage() const { return has_answer_; }
  /// Whether the last step that began was a move of the exchanger, and did not end.
  [[nodiscard]] bool failed_in_move() const { return moving_; }
  /// False only when the pan is known to be as empty as the run found it or left it.
  [[nodiscard]] bool pan_may_be_loaded() const { return pan_may_be_loaded_; }
  void note_pan_cleared() { pan_may_be_loaded_ = false; }

 private:
  Task<> perform(step::Arrange next);
  Task<> perform(step::Fetch next);
  Task<> perform(step::Place next);
  Task<> perform(step::Settle next);
  Task<> perform(step::Delay next);
  Task<> perform(step::Read next);
  Task<> perform(step::Unload next);
  Task<> perform(step::Adjust next);

  Task<> perform(step::Sample next);
  Task<> perform(step::Pressurise next);
  Task<> perform(step::Release next);
  Task<> pressurise_by_controller(Pressure target);
  Task<Pressure> chamber_pressure();
  void compare_barometers(Pressure of_controller, Pressure of_stations);

  Task<> place_by_exchanger(int position);
  [[nodiscard]] Duration padding_after(int position, Duration took);
  Task<std::string> ask(Request& request);
  Task<> ask_for_pan(Request& request);
  Task<Indication> read_by_hand(const PlacedLoad& placed);
  [[nodiscard]] std::optional<std::string> doubt_about(Mass typed, const Load& load) const;
  void check_last_digit(const Indication& indication);
  void check_spacing(Instant time);
  Task<> require_live_comparator();
  std::vector<int> conclude();
  void note(const Finding& found);
  [[nodiscard]] Entry entry(EntryKind kind, Timestamp time) const;

  const RunContext& context_;
  Loop& loop_;
  Bench& bench_;
  ClimateWatch& climate_;
  HaltSwitch& halt_switch_;
  StatusReporter& reporter_;

  const Stage* stage_ = nullptr;
  std::optional<int> index_;
  int attempt_ = 0;
  int step_ = 0;
  bool shares_reading_ = false;
  bool has_answer_ = false;
  std::vector<ClimateValues> air_;  ///< At each reading of the attempt.

  std::optional<int> last_done_;  ///< The stage of the plan that was done just before this one.
  std::optional<std::size_t> paced_comparison_;
  std::set<MoveTimes::Move> paced_moves_;
  MoveTimes move_times_;
  std::optional<int> selected_;         ///< The position. Not known after a gap.
  std::optional<std::size_t> live_in_;  ///< The comparison in which it was last proved to be.
  std::optional<Mass> finest_digit_;
  bool coarse_digit_noted_ = false;
  std::optional<Load> on_pan_;  ///< Placed by hand. Not known after a gap.
  bool pan_may_be_loaded_;
  bool moving_ = false;
  std::string explanation_;
  std::vector<std::pair<Load, Mass>> typed_;  ///< The latest of each load since the last break.
};

}  // namespace borda
