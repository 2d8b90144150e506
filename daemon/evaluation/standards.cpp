#include "daemon/evaluation/standards.h"

#include <fmt/core.h>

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

}  // namespace

std::map<WeightIndex, UtcTime> last_uses(const Result& result) {
  const Scheme& scheme = result.scheme;
  const std::set<WeightIndex> standards = standards_of(scheme);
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

void note_standards(const Result& result, Findings& findings) {
  // A rule of thumb: a year is the shortest usual interval between two calibrations.
  constexpr std::chrono::days old(366);
  const Lab& lab = result.scheme.lab;
  const std::map<WeightIndex, UtcTime> uses = last_uses(result);
  std::set<WeightIndex> expired;
  std::vector<std::string> undated;
  std::vector<std::string> unchanging;
  for (const WeightIndex index : standards_of(result.scheme)) {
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
    findings.add(finding::instability_missing,
                 fmt::format("The certificate of {} is over a year old, and no 'instability' is "
                             "given. The uncertainties "
                             "allow for no change of mass since then.",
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
