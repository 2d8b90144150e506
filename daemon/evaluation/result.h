#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/monte_carlo.h"
#include "daemon/evaluation/method_results.h"

namespace borda {

/// What was found of one weight. Masses are given minus the nominal value.
struct WeightResult {
  Weight weight;
  Role role;
  std::optional<Assessed> mass;
  std::optional<Assessed> conventional;
  std::optional<Uncertain<Volume>> volume;  ///< At 20 °C.
  Agreement agreement;
  std::optional<Conformity> conformity;
  std::optional<Trials> trials;
  std::optional<Mass>
      planted;  ///< In a simulation: the truth of `mass`, or else of `conventional`.

  /// Sets `conformity` from the rest, for a weight that has a tolerance and has been calibrated.
  void judge_class();
};

/// A stored run that is a part of another result.
struct DrawnRun {
  RunRecord record;
  std::vector<StationSpec> stations;
};

/// A run whose readings are in a result, and the stations that it had.
struct MeasuredBy {
  const RunRecord& run;
  const std::vector<StationSpec>& stations;
};

/// All that a report can say.
struct Result {
  Scheme scheme;
  std::optional<RunRecord> run;
  std::map<RunId, DrawnRun> drawn_on;
  bool simulated = false;

  std::vector<WeightResult> weights;
  std::vector<WeightResult> combinations;
  linear::Matrix covariance_mg2;  ///< Of `weights`.
  std::variant<DesignResult, MicrobalanceResult, AerostaticResult, AssessmentResult> method;

  Findings findings;

  /// Its own run, or those that it joins.
  [[nodiscard]] std::vector<MeasuredBy> runs() const;
  /// From the start of the first of them to the last reading of any.
  [[nodiscard]] std::optional<Band<UtcTime>> period() const;
  [[nodiscard]] bool passed() const { return !findings.has(Severity::failure); }
};

/// A result is a pure function of the scheme, the run's record where something was measured, and
/// the stored runs that the scheme names. Throws IncompleteRun, and whatever `solve` throws. Only
/// Monte Carlo trials can take long, so only they heed `stop`, and throw TrialsStopped.
[[nodiscard]] Result evaluate(Scheme scheme, std::optional<RunRecord> run = std::nullopt,
                              const std::map<RunId, Result>& parts = {},
                              const std::stop_token& stop = {});

}  // namespace borda
