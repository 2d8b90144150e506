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

  /// Sets `conformity` from the rest, for a weight that has a class and has been calibrated.
  void judge_class();
};

/// All that a report can say.
struct Result {
  Scheme scheme;
  std::optional<RunRecord> run;
  std::map<RunId, std::string> drawn_on;  ///< The journal hash of each run that is a part.
  bool simulated = false;

  std::vector<WeightResult> weights;
  std::vector<WeightResult> combinations;
  linear::Matrix covariance_mg2;  ///< Of `weights`.
  std::variant<DesignResult, MicrobalanceResult, AerostaticResult, AssessmentResult> method;

  Findings findings;

  [[nodiscard]] bool passed() const { return !findings.has(Severity::failure); }
};

/// A result is a pure function of the scheme, the run's record where something was measured, and
/// the stored runs that the scheme names. Throws IncompleteRun, and whatever `solve` throws. Only
/// Monte Carlo trials can take long, so only they heed `stop`, and throw TrialsStopped.
[[nodiscard]] Result evaluate(Scheme scheme, std::optional<RunRecord> run = std::nullopt,
                              const std::map<RunId, Result>& parts = {},
                              const std::stop_token& stop = {});

}  // namespace borda
