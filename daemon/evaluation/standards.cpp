#include "daemon/evaluation/standards.h"

#include <fmt/core.h>

#include <map>

#include "daemon/model/finding_kinds.h"
#include "daemon/model/legs.h"
#include "daemon/model/validity.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

std::optional<UtcTime> end_of_typed(const Scheme& scheme) {
  const std::vector<std::chrono::sys_days>& days = scheme.certificate.measured;
  return days.empty() ? std::nullopt : std::optional<UtcTime>(days.back());
}

std::optional<UtcTime> end_of(const Comparison& comparison, const Result& result) {
  const Scheme& scheme = result.scheme;
  if (!comparison.days.empty()) return *comparison.days.rbegin();
  if (comparison.difference || comparison.readings) return end_of_typed(scheme);
  const std::optional<RunId> stored = scheme.parts[comparison.part].run;
  const RunRecord* record =
      stored ? &result.drawn_on.at(*stored).record : result.record_of(comparison);
  if (record != nullptr && record->ended) return record->ended;
  // A stored job has no readings of its own, and stored typed-in data have none at all.
  const auto period = result.period();
  return period ? period->high : end_of_typed(scheme);
}

/// The weights of the problem that comparisons link to these, however indirectly. Others can move
/// them only through a correlation, which gives no traceability.
std::set<WeightIndex> linked_to(const std::vector<WeightIndex>& weights, const Problem& problem) {
  std::set<WeightIndex> linked(weights.begin(), weights.end());
  const auto is_linked = [&linked](WeightIndex one) { return linked.contains(one); };
  for (std::size_t before = 0; std::exchange(before, linked.size()) < linked.size();) {
    for (const Observation& one : problem.observations) {
      if (std::ranges::none_of(one.a.weights, is_linked) &&
          std::ranges::none_of(one.b.weights, is_linked))
        continue;
      linked.insert(one.a.weights.begin(), one.a.weights.end());
      linked.insert(one.b.weights.begin(), one.b.weights.end());
    }
  }
  return linked;
}

/// `load` counts the weights as the problem does, and the answer as the lab does.
std::set<WeightIndex> standards_in_design(const Load& load, const Scheme& scheme,
                                          const DesignResult& design) {
  const Problem& problem = design.problem;
  const std::set<WeightIndex> linked = linked_to(load.weights, problem);
  const Mass nominal = nominal_of(load, problem.weights);
  // A milligram has a millionth of the kilogram that it comes from. A millionth of that share is
  // far below any uncertainty, and far above the rounding of the solution.
  const auto counts = [&](std::optional<std::size_t> row, Mass of_row) {
    double share = 0;
    for (const WeightIndex one : load.weights)
      share += row ? design.solution.estimator(one, *row) : 0;
    return std::abs(share) > 1e-6 * std::min(1.0, nominal.in(of_row));
  };
  std::vector<WeightIndex> in_lab;
  for (const auto& [index, role] : scheme.roles) in_lab.push_back(index);

  std::set<WeightIndex> standards;
  for (const WeightIndex one : linked) {
    if (counts(design.solution.design.restraint_row[one], problem.weights[one].nominal))
      standards.insert(in_lab[one]);
  }
  for (std::size_t index = 0; index < problem.combinations.size(); ++index) {
    const Combination& known = problem.combinations[index];
    if (!counts(design.solution.design.combination_row[index],
                nominal_of(known.a, problem.weights)))
      continue;
    for (const WeightIndex one : linked) {
      if (known.a.holds(one) || known.b.holds(one)) standards.insert(in_lab[one]);
    }
  }
  for (std::size_t row = 0; row < problem.observations.size(); ++row) {
    const std::optional<WeightIndex> scaling = scheme.comparisons[row].sensitivity_weight;
    const Load& a = problem.observations[row].a;
    if (scaling && linked.contains(a.weights.at(0)) && counts(row, nominal_of(a, problem.weights)))
      standards.insert(*scaling);
  }
  return standards;
}

/// The last moment at which each standard was weighed, by its index in the lab. One that is only in
/// typed-in data without a day is absent.
std::map<WeightIndex, UtcTime> last_uses(const Result& result,
                                         const std::set<WeightIndex>& standards) {
  const Scheme& scheme = result.scheme;
  std::map<WeightIndex, UtcTime> uses;
  const auto use = [&](const std::set<WeightIndex>& weights, std::optional<UtcTime> when) {
    for (const WeightIndex weight : weights) {
      if (when && standards.contains(weight))
        uses[weight] = std::max(uses.try_emplace(weight, *when).first->second, *when);
    }
  };
  for (std::size_t row = 0; row < scheme.comparisons.size(); ++row)
    use(weights_in(scheme, {row}), end_of(scheme.comparisons[row], result));
  if (!scheme.sequences.empty())
    use(standards, result.run && result.run->ended ? result.run->ended : end_of_typed(scheme));
  return uses;
}

}  // namespace

std::set<WeightIndex> standards_behind(const Result& result, const std::string& name) {
  const Scheme& scheme = result.scheme;
  if (const auto* design = std::get_if<DesignResult>(&result.method)) {
    const std::vector<Weight>& weights = design->problem.weights;
    const std::vector<Combination>& sums = design->problem.combinations;
    if (const auto one = std::ranges::find(weights, name, &Weight::id); one != weights.end())
      return standards_in_design({{static_cast<WeightIndex>(one - weights.begin())}}, scheme,
                                 *design);
    if (const auto sum = std::ranges::find(sums, name, &Combination::name); sum != sums.end())
      return standards_in_design(sum->a, scheme, *design);
  }
  std::set<WeightIndex> standards = standards_of(scheme);
  std::erase_if(standards, [&scheme](WeightIndex one) {
    return scheme.roles.contains(one) && scheme.roles.at(one) == Role::check;
  });
  return standards;
}

void note_standards(const Result& result, Findings& findings) {
  // A rule of thumb: a year is the shortest usual interval between two calibrations.
  constexpr std::chrono::days old(366);
  const Lab& lab = result.scheme.lab;
  const std::set<WeightIndex> standards = standards_of(result.scheme);
  const std::map<WeightIndex, UtcTime> uses = last_uses(result, standards);
  std::set<WeightIndex> expired;
  std::vector<std::string> undated;
  std::vector<std::string> unchanging;
  for (const WeightIndex index : standards) {
    const Weight& weight = lab.weights[index];
    const WeightDetails& details = lab.weight_details.at(weight.id);
    const auto use = uses.find(index);
    if (use == uses.end()) {
      if (details.calibrated_until || details.calibrated_on) undated.push_back(weight.id);
      continue;
    }
    if (has_run_out(details.calibrated_until, use->second)) expired.insert(index);
    const bool is_old = details.calibrated_on ? use->second > *details.calibrated_on + old
                                              : expired.contains(index);
    const auto role = result.scheme.roles.find(index);
    if (is_old && weight.instability.u == Mass{} && role != result.scheme.roles.end() &&
        role->second == Role::reference)
      unchanging.push_back(weight.id);
  }
  for (const Validity& one : validities_of(expired, lab))
    findings.add(finding::standard_expired, one.sentence(UtcTime::max()), {.weights = one.names});
  if (!unchanging.empty()) {
    findings.add(
        finding::instability_missing,
        fmt::format("The certificate of {} is over a year old, and no 'instability' is given. The "
                    "uncertainties therefore include no change of mass since that calibration.",
                    list_of(unchanging)),
        {.weights = unchanging});
  }
  if (!undated.empty()) {
    findings.add(finding::day_unknown,
                 fmt::format("The day of the measurement is not given, so it is not known whether "
                             "the certificate of {} was valid. "
                             "Add it, like 'certificate: {{measured: 2027-03-31}}'.",
                             list_of(undated)),
                 {.weights = undated});
  }
}

}  // namespace borda
