#pragma once

#include <optional>
#include <string>
#include <vector>

#include "daemon/log/log.h"
#include "daemon/plan/plan.h"
#include "daemon/store/progress.h"

namespace borda {

/// What a run is doing, for `borda status` and the progress line.
struct Activity {
  std::string stage;
  std::string step;
  std::string waiting_for;  ///< A person, an instrument, the climate or the disk. Usually empty.
  int cycles_done = 0;
  int cycles = 0;
  std::optional<UtcTime> finish;  ///< If nothing more has to be waited for.
  bool waits_for_operator = false;
};

/// Tells the log what the engine does, and keeps the estimate of when it will be done.
class StatusReporter {
 public:
  StatusReporter(const Scheme& scheme, const Plan& plan, const Progress& progress, const Loop& loop,
                 const Logger& logger);

  void begin_run() const;
  void begin(const Stage& stage);
  void begin(const Step& next);
  /// Learns the instruments' real pace from the step that has just ended.
  void end(const Step& last);
  void reading(const step::Read& read, Mass indication, Mass last_digit) const;
  /// For a stage that is done. A cycle must be in the progress already.
  void end(const Stage& stage, const std::vector<Mass>& differences,
           std::optional<Climate> climate);

  /// What a run to a target expects to add to its plan. Each further cycle counts it down.
  void expect_more(int cycles, Duration time);
  /// When the loads are expected to have settled, so that the plan can go on.
  void expect_settling_until(UtcTime time) { settled_at_ = time; }
  /// As it has been so far, or else as assumed.
  [[nodiscard]] Pace pace() const;
  [[nodiscard]] const Workload& remaining() const {
    return remaining_[static_cast<std::size_t>(progress_.next_stage())];
  }
  void wait_for(std::string what);
  void wait_for_operator(const std::string& request);

  [[nodiscard]] Activity activity() const;

 private:
  struct Mean {
    Duration sum{};
    int count = 0;
  };

  [[nodiscard]] UtcTime finish() const;
  [[nodiscard]] std::string summary(const Stage& stage, int decimals) const;
  void show() const;

  const Scheme& scheme_;
  const Plan& plan_;
  const Progress& progress_;
  const Loop& loop_;
  const Logger& logger_;
  std::vector<Workload> remaining_;  ///< From each stage to the end.
  int cycles_ = 0;
  int more_cycles_ = 0;
  Duration time_of_each_more_{};
  UtcTime settled_at_;
  std::string stage_;
  std::string step_;
  std::string waiting_for_;
  bool waits_for_operator_ = false;
  Instant stage_began_;
  Instant step_began_;
  Mean place_;
  Mean read_;
};

}  // namespace borda
