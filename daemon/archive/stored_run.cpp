#include "daemon/archive/stored_run.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

#include "daemon/archive/chosen_readings.h"
#include "daemon/archive/earlier_values.h"
#include "daemon/archive/result_changes.h"
#include "daemon/input/scheme_reader.h"
#include "daemon/model/finding_kinds.h"
#include "daemon/model/legs.h"
#include "daemon/reports/result_report.h"
#include "daemon/text/numbers.h"

namespace borda {

namespace {

/// Gives each comparison the last run that has measured it for this one.
void add_members(Store& store, Result& result) {
  Scheme& scheme = result.scheme;
  for (const RunInfo& member : store.runs_for(result.run->id)) {
    const Filing& filing = member.header.filing;
    result.drawn_on[member.id] = {
        read_record(store, member),
        scheme.is_job() ? scheme.legs.at(filing.leg).setup.stations : scheme.stations, filing.leg};
    for (const std::size_t row : filing.is_repeat() ? rows_of_weighing(scheme, filing.repeated_row)
                                                    : rows_of_leg(scheme, filing.leg))
      scheme.comparisons[row].run = member.id;
  }
}

std::string advice_for(Store& store, const RunInfo& run, bool has_tests) {
  const std::string ways =
      has_tests ? "A calibration or assessment of a balance cannot be solved in part."
                : fmt::format(
                      "'borda solve --run {} --partial' solves what it has, and 'borda amend {} "
                      "--finish' closes it with that.",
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
    if (role == Role::unknown || role == Role::check) ids.push_back(scheme.lab.weights[weight].id);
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
      fmt::format("What is left of the comparisons gives no result for {}.", list_of(missing)),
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
        fmt::format("Run {0} fails when it is solved alone, by limits that are narrower than those "
                    "of the whole job. 'borda solve --run {0}' says why.",
                    id),
        {.run = id});
  }
}

}  // namespace

Purpose purpose_of(const RunHeader& header) {
  if (header.typed_in()) return Purpose::solve;
  return header.virtual_time ? Purpose::simulate : Purpose::measure;
}

StoredScheme read_stored_scheme(Snapshot snapshot, const RunHeader& header) {
  Sources sources = Sources::from_store(std::move(snapshot));
  SchemeInput input = read_scheme(sources, purpose_of(header));
  StoredScheme stored{std::move(input.scheme)};
  if (const Filing& filing = header.filing; filing.is_repeat()) {
    stored.scheme = scheme_of_repeat(stored.scheme, filing.repeated_row, filing.repeated_cycles);
  } else if (filing.job) {
    stored.scheme = scheme_of_leg(stored.scheme, filing.leg);
  }
  for (const Diagnostic& one : input.objections) {
    stored.objections.push_back(
        {finding::input_objection,
         fmt::format("This version would not accept the run's input, which is used as it was "
                     "stored: in {}, {}.",
                     in_words(one.where), one.cause)});
  }
  return stored;
}

std::optional<PrintedResult> read_printed_result(Store& store, RunId run) {
  PrintedResult printed;
  store.read(run, [&](const Entry& entry, std::string_view /*hash*/) {
    if (!printed.verdict.empty()) return;
    if (entry.kind == EntryKind::result)
      (entry.label == "json" ? printed.json : printed.text) = entry.text;
    if (entry.kind == EntryKind::state && entry.label == name_of(RunState::finished))
      printed.verdict = entry.text;
  });
  return printed.verdict.empty() ? std::nullopt : std::optional(printed);
}

Snapshot amended_input(Store& store, RunId run, const std::vector<Amendment>& amendments) {
  const auto last = std::find_if(amendments.rbegin(), amendments.rend(),
                                 [](const Amendment& one) { return one.input.has_value(); });
  return last != amendments.rend() ? *last->input : store.snapshot(run);
}

Result gather_stored(Store& store, const RunInfo& run, const std::optional<Amendment>& proposed) {
  if (run.header.is_lost()) {
    throw std::runtime_error(fmt::format(
        "run {} was not in the backup that this database comes from. Its reports may still exist.",
        run.id));
  }
  RunRecord record = read_record(store, run);  // First, since it also verifies the snapshot.
  const std::optional<RunId> job = run.header.filing.job;
  std::vector<Amendment> amendments =
      job ? read_record(store, store.find(*job).value()).amendments : record.amendments;
  if (proposed) amendments.push_back(*proposed);
  if (job)
    std::erase_if(amendments,
                  [&run](const Amendment& one) { return !one.input && one.run != run.id; });

  StoredScheme stored = read_stored_scheme(amended_input(store, run.id, amendments), run.header);
  for (Finding& one : stored.objections) record.findings.add(std::move(one));
  Result result{.scheme = std::move(stored.scheme),
                .run = std::move(record),
                .amendments = std::move(amendments)};
  if (!job && (run.header.is_job() || !result.amendments.empty())) add_members(store, result);
  return result;
}

Result evaluate_stored(Store& store, const RunInfo& run, const std::stop_token& stop,
                       const StoredRequest& request) {
  Result result = gather_stored(store, run, request.proposed);
  const bool is_partial = result.partial =
      request.partial && run.state != RunState::measured && run.state != RunState::finished;
  const std::vector<std::string> sought = weights_sought(result.scheme);
  const std::size_t rows = result.scheme.comparisons.size();
  const bool has_tests = result.scheme.traits().of_balance;
  const Findings remarks = has_tests ? Findings{} : choose_readings(result);
  try {
    result = evaluate(std::move(result), {}, stop);
  } catch (const IncompleteRun& error) {
    if (request.proposed) throw;
    throw IncompleteRun(fmt::format("{}. {}", error.what(), advice_for(store, run, has_tests)));
  }
  if (is_partial)
    result.findings.add(finding::partial_result,
                        "This result is partial, since the measuring has not ended. It cannot be "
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
