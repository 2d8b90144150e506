#pragma once

#include <optional>
#include <string>
#include <vector>

#include "daemon/engine/climate_guard.h"
#include "daemon/evaluation/station_check.h"
#include "daemon/store/run_clock.h"

namespace borda {

/// What a run's journal says of its air so far. It is fed the stored entries and then the new ones,
/// so no guard forgets anything at a restart.
class ClimateMemory {
 public:
  /// The scheme outlives it.
  explicit ClimateMemory(const Scheme& scheme);

  void apply(const Entry& entry);

  /// The latest corrected values, each averaged over the stations that are believed in it.
  [[nodiscard]] std::optional<Climate> latest() const;
  /// Why weighing must wait, if it must: for the scheme's limits, or for a station.
  [[nodiscard]] std::optional<std::string> objection() const;
  /// The same for a station alone.
  [[nodiscard]] std::optional<std::string> distrust() const;
  [[nodiscard]] const std::vector<AirDoubt>& doubts() const { return check_.doubts(); }
  [[nodiscard]] bool knows_usual_air() const { return knows_usual_air_; }

 private:
  const Scheme& scheme_;
  RunClock clock_;
  StationCheck check_;
  ClimateGuard guard_;
  std::vector<ClimateValues> values_;
  bool knows_usual_air_ = false;
};

}  // namespace borda
