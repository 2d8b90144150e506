#include "daemon/archive/stored_run.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "daemon/archive/result_changes.h"
#include "daemon/input/scheme_reader.h"
#include "daemon/model/finding_kinds.h"
#include "daemon/model/legs.h"
#include "daemon/reports/result_report.h"

namespace borda {

StoredScheme read_stored_scheme(Snapshot snapshot, const RunHeader& header) {
  Sources sources = Sources::from_store(std::move(snapshot));
  const Purpose measuring = header.virtual_time ? Purpose::simulate : Purpose::measure;
  SchemeInput input = read_scheme(sources, header.typed_in() ? Purpose::solve : measuring);
  StoredScheme stored{header.filing.job ? scheme_of_leg(input.scheme, header.filing.leg)
                                        : std::move(input.scheme)};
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
    if (entry.kind == EntryKind::result)
      (entry.label == "json" ? printed.json : printed.text) = entry.text;
    if (entry.kind == EntryKind::state && entry.label == name_of(RunState::finished))
      printed.verdict = entry.text;
  });
  return printed.verdict.empty() ? std::nullopt : std::optional(printed);
}

Result evaluate_stored(Store& store, const RunInfo& run, const std::stop_token& stop) {
  if (run.header.is_lost()) {
    throw std::runtime_error(fmt::format(
        "run {} was not in the backup that this database comes from. Its reports may still exist.",
        run.id));
  }
  RunRecord record = read_record(store, run);  // First, since it also verifies the snapshot.
  StoredScheme stored = read_stored_scheme(store.snapshot(run.id), run.header);
  for (Finding& one : stored.objections) record.findings.add(std::move(one));
  Result result{std::move(stored.scheme), std::move(record)};
  std::vector<Comparison>& comparisons = result.scheme.comparisons;
  for (const RunInfo& member :
       run.header.is_job() ? store.runs_for(run.id) : std::vector<RunInfo>{}) {
    const std::size_t leg = member.header.filing.leg;
    result.drawn_on[member.id] = {read_record(store, member),
                                  result.scheme.legs.at(leg).setup.stations, leg};
    for (const std::size_t row : rows_of_leg(result.scheme, leg)) comparisons[row].run = member.id;
  }
  std::set<std::size_t> of_others;
  for (std::size_t row = 0; row < comparisons.size(); ++row) {
    if (comparisons[row].elsewhere) of_others.insert(row);
  }
  leave_out(result.scheme, of_others);
  try {
    result = evaluate(std::move(result), {}, stop);
  } catch (const IncompleteRun& error) {
    const char* advice = "Continue it with 'borda resume'.";
    if (run.state == RunState::aborted) advice = "It was aborted, so start its scheme anew.";
    if (!is_over(run.state) && WriterLock::is_held(store.path()))
      advice = "See 'borda status', or the terminal that it runs in.";
    throw IncompleteRun(fmt::format("{}. {}", error.what(), advice));
  }
  if (run.state != RunState::finished) return result;
  const Json printed = Json::parse(store.result(run.id, "json"));
  if (auto changed = changes_since_printed(run.id, printed, result_tree(result)))
    result.findings.add(std::move(*changed));
  return result;
}

}  // namespace borda
