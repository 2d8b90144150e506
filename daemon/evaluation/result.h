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
      planted;              ///< In a simulation: the truth of `mass`, or else of `conventional`.
  std::optional<Mass> cmc;  ///< The least U that the laboratory may state for it.

  /// Its mass, or its conventional mass where only that is calculated.
  [[nodiscard]] const std::optional<Assessed>& main_value() const {
    return mass ? mass : conventional;
  }
  /// Sets `cmc`, and for a weight that has a tolerance `conformity`, from the rest.
  void judge_class(const Site& site);
  /// One of its values, with no smaller U than a certificate may state.
  [[nodiscard]] Assessed stated(const Assessed& value) const { return no_better_than(cmc, value); }
  /// The same with k at least 2, which OIML R 111 takes. Conformity is judged by that.
  [[nodiscard]] Assessed certified(Assessed value) const;
};

/// What another result has stated of a weight. It is only shown, and enters no calculation.
struct EarlierValue {
  std::string id;
  RunId run = 0;
  UtcTime time;
  bool conventional = true;
  Mass correction;
  Mass expanded_u;
  std::optional<bool> conforms;
};

/// A stored run whose readings are in another result.
struct DrawnRun {
  RunRecord record;
  std::vector<StationSpec> stations;
  /// Of a run that has measured for this very scheme, and not for one that a part names: the leg
  /// whose instruments it had, which is 0 if the scheme is no job.
  std::optional<std::size_t> leg;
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
  bool partial = false;  ///< Its measuring has not ended, and no amendment has closed it.
  std::vector<Amendment> amendments;

  std::vector<WeightResult> weights;
  std::vector<WeightResult> combinations;
  std::vector<EarlierValue> previous;  ///< Of a job: the latest in the history for each weight.
  std::vector<EarlierValue> as_found;  ///< Also of weights that were not weighed again.
  linear::Matrix covariance_mg2;       ///< Of `weights`.
  std::variant<DesignResult, MicrobalanceResult, AerostaticResult, AssessmentResult> method;

  Findings findings;

  /// That has the readings of a comparison. Null for typed-in data.
  [[nodiscard]] const RunRecord* record_of(const Comparison& comparison) const;
  /// Its own run, unless that is a job, and those that it draws on.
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

/// The same for a result that has its scheme, its run and any others that have measured for it.
[[nodiscard]] Result evaluate(Result result, const std::map<RunId, Result>& parts,
                              const std::stop_token& stop);

}  // namespace borda
