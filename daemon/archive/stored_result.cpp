#include "daemon/archive/stored_result.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

#include "daemon/archive/chosen_readings.h"
#include "daemon/archive/earlier_values.h"
#include "daemon/archive/result_changes.h"
#include "daemon/archive/stored_parts.h"
#include "daemon/archive/stored_run.h"
#include "daemon/model/finding_kinds.h"
#include "daemon/reports/result_report.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

std::string advice_for(Store& store, const RunInfo& run, bool has_tests) {
  const std::string ways =
      has_tests ? "A calibration or assessment of a balance cannot be solved in part."
                : fmt::format(
                      "'borda solve --run {} --partial' solves the cycles that it has, and 'borda "
                      "amend {} --finish' closes it with those cycles.",
                      run.id, run.header.filing.job.value_or(run.id));
  if (run.state == RunState::aborted) return "It was aborted. " + ways;
  if (!is_over(run.state) && WriterLock::is_held(store.path()))
    return "See 'borda status', or the terminal that it runs in. " + ways;
  return "Continue it with 'borda resume'. " + ways;
}

/// None in a run that only records differences.
std::vector<std::string> weights_sought(const Scheme& scheme) {
  std::vector<std::string> ids;
  bool has_reference =
      std::ranges::count(scheme.combinations, Role::reference, &Combination::role) > 0;
  for (const auto& [weight, role] : scheme.roles) {
    if (is_calibrated(role)) ids.push_back(scheme.lab.weights[weight].id);
    has_reference = has_reference || role == Role::reference;
  }
  return has_reference ? ids : std::vector<std::string>{};
}

void warn_of_missing_weights(const std::vector<std::string>& sought, Result& result) {
  std::vector<std::string> missing = sought;
  for (const WeightResult& one : result.weights) std::erase(missing, one.weight.id);
  if (missing.empty()) return;
  result.findings.add(
      finding::weights_missing,
      fmt::format("The comparisons that remain give no result for {}.", list_of(missing)),
      {.run = result.run->id, .weights = missing});
}

/// Alone, a run has the whole of each test's risk, which its job shares among all of its runs.
void warn_of_failed_members(Store& store, Result& result) {
  if (!result.passed() || !result.amendments.empty()) return;
  for (const auto& [id, drawn] : result.drawn_on) {
    const RunInfo member = store.find(id).value();
    if (member.state != RunState::finished || member.reason == "pass") continue;
    result.findings.add(
        finding::run_failed_alone,
        fmt::format("Run {0} fails when it is solved alone, because its tests then have narrower "
                    "limits than in the whole job. 'borda solve --run {0}' shows which test fails.",
                    id),
        {.run = id});
  }
}

}  // namespace

Result evaluate_stored(Store& store, const RunInfo& run, const std::stop_token& stop,
                       const StoredRequest& request) {
  StoredParts parts(store, stop);
  Result result = gather_stored(store, run, request.proposed, parts.schemes());
  if (request.complete) request.complete(result.scheme);
  const bool is_partial = result.partial =
      request.partial && run.state != RunState::measured && run.state != RunState::finished;
  const std::vector<std::string> sought = weights_sought(result.scheme);
  const std::size_t rows = result.scheme.comparisons.size();
  const bool has_tests = result.scheme.traits().of_balance;
  const Findings remarks = has_tests ? Findings{} : choose_readings(result);
  try {
    result = evaluate(std::move(result), parts.results(), stop);
  } catch (const IncompleteRun& error) {
    if (request.proposed) throw;
    throw IncompleteRun(fmt::format("{}. {}", error.what(), advice_for(store, run, has_tests)));
  }
  if (is_partial)
    result.findings.add(finding::partial_result,
                        "This result is partial, since the measurement has not ended. It cannot be "
                        "accepted or certified.",
                        {.run = run.id});
  for (const Amendment& one : result.amendments)
    result.findings.add(finding::amended, describe(one), {.run = run.id});
  for (const Finding& one : remarks.all()) result.findings.add(one.kind, one.text, {.run = run.id});
  if (!run.header.filing.job && result.scheme.comparisons.size() < rows)
    warn_of_missing_weights(sought, result);
  warn_of_failed_members(store, result);
  if (run.header.is_job()) add_earlier_values(store, result);

  // The run of a job keeps its own first result, whatever is amended.
  if (run.state != RunState::finished || request.proposed ||
      (run.header.filing.job && !result.amendments.empty()))
    return result;
  const Json printed = Json::parse(store.result(run.id, "json"));
  if (auto changed = changes_since_printed(run.id, printed, result_tree(result)))
    result.findings.add(std::move(*changed));
  return result;
}

}  // namespace borda
