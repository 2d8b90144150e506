#include "daemon/archive/stored_run.h"

#include <fmt/core.h>

#include <algorithm>

#include "daemon/input/scheme_reader.h"
#include "daemon/model/finding_kinds.h"
#include "daemon/model/legs.h"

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

}  // namespace

Purpose purpose_of(const RunHeader& header) {
  if (header.typed_in()) return Purpose::solve;
  return header.virtual_time ? Purpose::simulate : Purpose::measure;
}

StoredScheme read_stored_scheme(Snapshot snapshot, const RunHeader& header,
                                const StoredSchemes& parts) {
  Sources sources = Sources::from_store(std::move(snapshot));
  SchemeInput input = read_scheme(sources, purpose_of(header), parts);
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

Result gather_stored(Store& store, const RunInfo& run, const std::optional<Amendment>& proposed,
                     const StoredSchemes& parts) {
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

  StoredScheme stored =
      read_stored_scheme(amended_input(store, run.id, amendments), run.header, parts);
  for (Finding& one : stored.objections) record.findings.add(std::move(one));
  Result result{.scheme = std::move(stored.scheme),
                .run = std::move(record),
                .amendments = std::move(amendments)};
  if (!job && (run.header.is_job() || !result.amendments.empty())) add_members(store, result);
  return result;
}

}  // namespace borda
