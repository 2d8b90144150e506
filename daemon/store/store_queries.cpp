// The part of `Store` that finds runs and says how they stand.

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "daemon/store/job_state.h"
#include "daemon/store/store.h"

namespace borda {
namespace {

using sql::bytes_of;
using sql::integer_of;

std::optional<UtcTime> time_of(const sql::Value& value) {
  if (std::holds_alternative<sql::Null>(value)) return std::nullopt;
  return UtcTime(Duration(integer_of(value)));
}

}  // namespace

std::vector<RunInfo> Store::select(std::string_view condition, const sql::Row& parameters) {
  std::vector<RunInfo> runs;
  const auto add = [&](const sql::Row& row) {
    const RunId repeats = integer_of(row[7]);
    runs.push_back(
        {integer_of(row[0]),
         {UtcTime(Duration(integer_of(row[1]))), bytes_of(row[2]), integer_of(row[3]) != 0,
          integer_of(row[4]) != 0, bytes_of(row[5]), time_of(row[6]),
          repeats != 0 ? std::optional(repeats) : std::nullopt, filing_from(bytes_of(row[13]))},
         run_state_named(bytes_of(row[8])),
         bytes_of(row[9]),
         integer_of(row[10]) != 0,
         integer_of(row[11]),
         time_of(row[12])});
  };
  connection_.each(
      fmt::format("SELECT id, created_utc_us, name, virtual_time, queued, comparator_port, "
                  "not_before_utc_us, repeats, state, reason, simulated, seq, last_reading_utc_us, "
                  "(SELECT content FROM inputs WHERE inputs.run = id AND inputs.name = '{}' AND "
                  "path = '') AS filing "
                  "FROM heads JOIN runs ON id = run WHERE {} ORDER BY run",
                  filing_name, condition),
      parameters, add);
  for (RunInfo& run : runs) {
    if (run.state != RunState::queued || (!run.header.is_job() && run.entries == 0)) continue;
    const std::vector<RunInfo> own = runs_for(run.id);
    // Only a finished run can get a repeat, so it no longer waits for any before that.
    if (!own.empty())
      follow_runs(run, std::span(own).last(own.back().header.filing.is_repeat() ? 1 : own.size()));
  }
  return runs;
}

std::vector<RunInfo> Store::runs_for(RunId job) {
  return select("id > ? AND instr(CAST(filing AS TEXT), ?) = 1", {job, filing_prefix(job)});
}

std::optional<RunInfo> Store::find(RunId run) {
  const std::vector<RunInfo> found = select("id = ?", {run});
  return found.empty() ? std::nullopt : std::optional(found.front());
}

std::vector<RunInfo> Store::latest(int most) {
  return select("id > ?", {last_id() - most});
}

std::vector<RunInfo> Store::unfinished() {
  return select("state NOT IN ('finished', 'aborted')", {});
}

std::vector<RunInfo> Store::latest_measured(int most) {
  std::vector<RunInfo> runs = select(
      "id IN (SELECT run FROM heads JOIN runs ON id = run WHERE NOT virtual_time AND "
      "last_reading_utc_us IS NOT NULL ORDER BY last_reading_utc_us DESC LIMIT ?)",
      {std::int64_t{most}});
  std::ranges::sort(runs, std::greater<>(), &RunInfo::last_reading);
  return runs;
}

std::vector<RunId> Store::accepted() {
  std::vector<RunId> runs;
  connection_.each(
      "SELECT run, label, max(seq) FROM journal INDEXED BY history_acts WHERE kind = 'history' "
      "GROUP BY run",
      {}, [&](const sql::Row& row) {
        if (bytes_of(row[1]) == "accepted") runs.push_back(integer_of(row[0]));
      });
  return runs;
}

RunId Store::last_id() {
  // In a damaged file, any one of these may be all that can be read.
  constexpr std::array sources{"SELECT seq FROM sqlite_sequence WHERE name = 'runs'",
                               "SELECT max(id) FROM runs", "SELECT max(run) FROM journal"};
  std::optional<RunId> last;
  for (const char* statement : sources) {
    try {
      last = std::max(last.value_or(0), integer_of(connection_.one(statement)));
    } catch (const StorageError&) {
      if (!last && statement == sources.back()) throw;
    }
  }
  return last.value();
}

}  // namespace borda
