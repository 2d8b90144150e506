#include "daemon/evaluation/result.h"

#include <fmt/format.h>

#include <set>

#include "daemon/evaluation/courses.h"
#include "daemon/evaluation/doubtful_air.h"
#include "daemon/evaluation/standards.h"
#include "daemon/evaluation/targets.h"
#include "daemon/evaluation/verdict.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

void note_missed_target(const Result& result, Findings& findings) {
  std::vector<std::string> missed;
  for (const Attainment& one : attainments_of(result)) {
    if (!one.met()) missed.push_back(result.scheme.lab.weights[one.weight].id);
  }
  if (!missed.empty())
    findings.add(finding::target_missed,
                 fmt::format("The target uncertainty is not met for {}.", list_of(missed)),
                 {.weights = missed});
}

void note_on_weights(const Result& result, Findings& findings) {
  std::vector<std::string> classless;
  std::vector<std::string> unconfirmed;
  std::vector<std::string> shaped;
  for (const WeightResult& one : result.weights) {
    if (!one.weight.class_name().empty() && !one.weight.permissible_error())
      classless.push_back(one.weight.id);
    if (one.trials && !one.trials->confirms) unconfirmed.push_back(one.weight.id);
    // Our choice: k is then 10 % below the 2 of a normal distribution.
    const auto is_shaped = [](const std::optional<Assessed>& value) {
      return value && value->k < 1.8;
    };
    if (is_shaped(one.mass) || is_shaped(one.conventional)) shaped.push_back(one.weight.id);
  }
  if (!shaped.empty()) {
    findings.add(finding::coverage_factor_shaped,
                 fmt::format("The largest term in the budget of {} is not normally distributed. "
                             "Its distribution gives a coverage factor well below 2.",
                             list_of(shaped)),
                 {.weights = shaped});
  }
  if (!classless.empty()) {
    findings.add(finding::class_lacks_weight,
                 fmt::format("The conformity of these weights is not judged, because their class "
                             "has no tolerance for their nominal value: {}.",
                             list_of(classless)),
                 {.weights = classless});
  }
  if (!unconfirmed.empty()) {
    findings.add(finding::monte_carlo_disagrees,
                 fmt::format("The Monte Carlo trials do not confirm the linear coverage interval "
                             "of {}. Use the interval from the trials.",
                             list_of(unconfirmed)),
                 {.weights = unconfirmed});
  }
}

void note_capability(const Result& result, Findings& findings) {
  if (result.scheme.lab.site.cmc.empty() || result.scheme.traits().of_balance) return;
  std::vector<std::string> raised;
  std::vector<std::string> outside;
  for (const WeightResult& one : result.weights) {
    const auto is_below = [&one](const std::optional<Assessed>& value) {
      return value && one.cmc && value->expanded_u() < *one.cmc;
    };
    if (is_below(one.mass) || is_below(one.conventional)) raised.push_back(one.weight.id);
    if (one.role == Role::unknown && !one.cmc) outside.push_back(one.weight.id);
  }
  if (!raised.empty()) {
    findings.add(finding::cmc_applied,
                 fmt::format("The measurement gives a smaller U than the laboratory's CMC for {}. "
                             "A certificate states the CMC.",
                             list_of(raised)),
                 {.weights = raised});
  }
  if (!outside.empty()) {
    findings.add(finding::outside_cmc,
                 fmt::format("The laboratory's 'cmc' does not cover the nominal value of {}.",
                             list_of(outside)),
                 {.weights = outside});
  }
}

/// Adds to `joined` what one of its stored parts has found of its own measuring, and that it
/// failed.
void bring_findings(const Result& part, Result& joined) {
  const Scheme& scheme = joined.scheme;
  const RunId run = part.run.value().id;
  const auto index = static_cast<std::size_t>(std::ranges::find(scheme.parts, run, &Part::run) -
                                              scheme.parts.begin());
  const auto is_of_run = [&](const Comparison& one) { return scheme.parts[one.part].run == run; };
  const auto first_row = static_cast<std::size_t>(
      std::ranges::find_if(scheme.comparisons, is_of_run) - scheme.comparisons.begin());
  for (Finding one : part.findings.all()) {
    if (one.kind.severity == Severity::failure) {
      one.kind = finding::part_failed;
      one.text = fmt::format("Run {} fails when it is solved alone: {}", run, one.text);
    } else if (one.kind.scope == FindingKind::Scope::run) {
      one.text = fmt::format("Run {}: {}", run, one.text);
    } else if (one.kind.scope == FindingKind::Scope::solution) {
      continue;
    }
    if (one.subject.part || part.scheme.parts.size() == 1)
      one.subject.part = index + one.subject.part.value_or(0);
    for (std::size_t& row : one.subject.comparisons) row += first_row;
    joined.findings.add(std::move(one));
  }
}

/// What one run has found of its own measuring, and its doubts about the air.
struct RunRemarks {
  RunId run;
  std::vector<StationSpec> stations;
  std::vector<AirDoubt> doubts;
};

/// A journal knows the comparisons by their places in the scheme as written. What it says only of
/// those whose readings are not in this result is left behind.
Findings renumbered_findings(const Result& result, const RunRecord& record) {
  Findings kept;
  for (Finding one : record.findings.all()) {
    const std::vector<std::size_t> written = std::exchange(one.subject.comparisons, {});
    for (std::size_t row = 0; row < result.scheme.comparisons.size(); ++row) {
      if (std::ranges::count(written, result.scheme.number_of(row) - 1) > 0 &&
          result.record_of(result.scheme.comparisons[row]) == &record)
        one.subject.comparisons.push_back(row);
    }
    if (written.empty() || !one.subject.comparisons.empty()) kept.add(std::move(one));
  }
  return kept;
}

void add_findings_of_run(const Findings& own, RunId run, Result& result) {
  for (Finding one : own.all()) {
    if (one.kind.scope == FindingKind::Scope::run && run != result.run.value().id) {
      one.text = fmt::format("Run {}: {}", run, one.text);
      one.subject.run = run;
    }
    result.findings.add(std::move(one));
  }
}

RunRemarks take_run(RunRecord& record, std::size_t leg, Result& result) {
  Scheme own = result.scheme;
  if (own.is_job()) own.take(own.legs[leg].setup);
  RunRemarks remarks{record.id, own.stations, sift_samples(own, record)};
  Findings found = renumbered_findings(result, record);
  note_stations(own, record, found);
  add_findings_of_run(found, record.id, result);
  result.simulated = result.simulated || record.simulated;
  return remarks;
}

std::vector<RunRemarks> take_runs(Result& result) {
  std::vector<RunRemarks> all;
  if (result.run) all.push_back(take_run(*result.run, 0, result));
  for (auto& [id, drawn] : result.drawn_on)
    all.push_back(take_run(drawn.record, drawn.leg.value(), result));
  return all;
}

void add_planted(Result& result) {
  if (!result.run) return;
  for (WeightResult& one : result.weights) {
    for (const MeasuredBy& measured : result.runs()) {
      if (const auto planted =
              measured.run.planted_value(one.mass ? "mass" : "conventional", one.weight.id))
        one.planted = *planted * units::mg;
    }
  }
}

/// Gives each finding its run, and its part if all its comparisons are in one.
void locate_findings(Result& result) {
  const Scheme& scheme = result.scheme;
  for (Finding& one : result.findings.all()) {
    Subject& subject = one.subject;
    std::set<std::size_t> parts;
    for (const std::size_t row : subject.comparisons) parts.insert(scheme.comparisons[row].part);
    if (parts.size() == 1 && scheme.has_parts()) subject.part = *parts.begin();
    if (subject.part && scheme.parts[*subject.part].run)
      subject.run = scheme.parts[*subject.part].run;
    std::set<std::optional<RunId>> runs;
    for (std::size_t row = 0; row < scheme.comparisons.size(); ++row) {
      if (subject.comparisons.empty() ? subject.part == scheme.comparisons[row].part
                                      : std::ranges::count(subject.comparisons, row) > 0)
        runs.insert(scheme.comparisons[row].run);
    }
    if (!subject.run && runs.size() == 1) subject.run = *runs.begin();
    if (!subject.run && result.run) subject.run = result.run->id;
  }
}

}  // namespace

Assessed WeightResult::certified(Assessed value) const {
  value.k = std::max(2.0, value.k);
  return stated(value);
}

void WeightResult::judge_class(const Site& site) {
  if (is_calibrated(role)) cmc = capability_at(site.cmc, weight.nominal);
  const std::optional<Mass> permissible = weight.permissible_error();
  if (!permissible || !conventional || role == Role::auxiliary) return;
  const Rounded printed =
      round_for_certificate(certified(*conventional)).value_or(Rounded{conventional->value, {}, 0});
  conformity = conformity_of(*permissible, printed.value, printed.expanded_u);
  // A density that is only assumed shows nothing.
  if (!weight.accuracy_class || !volume || weight.density_assumed) return;
  if (const auto limits = density_limits(*weight.accuracy_class, weight.nominal)) {
    conformity->density_ok =
        limits->allow((weight.nominal + mass.value_or(*conventional).value) / volume->value);
  }
}

const RunRecord* Result::record_of(const Comparison& comparison) const {
  if (comparison.run) return &drawn_on.at(*comparison.run).record;
  return run ? &*run : nullptr;
}

std::vector<MeasuredBy> Result::runs() const {
  std::vector<MeasuredBy> all;
  if (run && !scheme.is_job()) all.push_back({*run, scheme.stations});
  for (const auto& [id, drawn] : drawn_on) all.push_back({drawn.record, drawn.stations});
  return all;
}

std::optional<Band<UtcTime>> Result::period() const {
  std::optional<Band<UtcTime>> whole;
  for (const MeasuredBy& one : runs()) {
    if (!one.run.started || !one.run.ended) continue;
    const Band<UtcTime> own{*one.run.started, *one.run.ended};
    whole =
        whole ? Band<UtcTime>{std::min(whole->low, own.low), std::max(whole->high, own.high)} : own;
  }
  return whole;
}

Result evaluate(Scheme scheme, std::optional<RunRecord> run, const std::map<RunId, Result>& parts,
                const std::stop_token& stop) {
  return evaluate(Result{std::move(scheme), std::move(run)}, parts, stop);
}

Result evaluate(Result result, const std::map<RunId, Result>& parts, const std::stop_token& stop) {
  Findings& findings = result.findings;
  const std::vector<RunRemarks> runs = take_runs(result);
  for (const Finding& one : result.scheme.remarks.all()) findings.add(one);
  for (const auto& [id, part] : parts) {
    result.simulated = result.simulated || part.simulated;
    result.drawn_on[id] = {part.run.value(), part.scheme.stations};
    for (const MeasuredBy& one : part.runs()) result.drawn_on[one.run.id] = {one.run, one.stations};
    bring_findings(part, result);
  }

  switch (result.scheme.method) {
    case Method::design:
      evaluate_design(result, parts, stop);
      break;
    case Method::microbalance:
      evaluate_microbalance(result);
      break;
    case Method::aerostatic:
      evaluate_aerostatic(result);
      break;
    case Method::assessment:
      evaluate_assessment(result);
      break;
  }

  add_disagreements(result);
  fail_if_unsettled(result);
  for (const RunRemarks& one : runs)
    add_findings_of_run(report_doubts(one.doubts, one.stations, one.run, result), one.run, result);
  note_coarse_stations(result);
  add_planted(result);
  note_on_weights(result, findings);
  note_capability(result, findings);
  note_standards(result, findings);
  if (result.scheme.target) note_missed_target(result, findings);
  locate_findings(result);
  return result;
}

}  // namespace borda
