#include "daemon/history/acceptance.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <limits>
#include <tuple>

#include "daemon/text/json.h"

namespace borda {
namespace {

void require_passed(const std::string& verdict, const HistoryAct& act) {
  if (verdict != "pass" && !act.despite_failure)
    throw NotAcceptable(
        "this result failed a quality check. To accept it all the same, add --force.");
}

/// What a result states, without its wording and the version that printed it.
Json substance_of(const std::string& result) {
  Json json = Json::parse(result);
  for (const char* key : {"reasons", "notes", "findings", "version"}) json.erase(key);
  return json;
}

bool has_same_files(const TypedRun& typed, Store& store, RunId run) {
  const Snapshot stored = store.snapshot(run);
  const auto bytes = [](const auto& named) { return std::tie(named.first, named.second.bytes); };
  return stored.main.bytes == typed.snapshot.main.bytes &&
         std::ranges::equal(stored.named, typed.snapshot.named, {}, bytes, bytes);
}

bool has_same_result(const TypedRun& typed, Store& store, RunId run) {
  return substance_of(store.result(run, "json")) == substance_of(typed.json);
}

/// The same files may give other figures under another version, and other files the same figures.
void refuse_duplicate(const TypedRun& typed, Store& store) {
  for (const RunId run : store.accepted()) {
    const RunHeader header = store.find(run).value().header;
    if (header.typed_in() && header.name == typed.name &&
        (has_same_files(typed, store, run) || has_same_result(typed, store, run)))
      throw NotAcceptable(fmt::format("this result is in the history already, as run {}.", run));
  }
}

RunId keep_typed(Store& store, const HistoryAct& act, Timestamp now) {
  require_passed(act.typed->verdict, act);
  refuse_duplicate(*act.typed, store);
  return store_typed(store, *act.typed, now);
}

}  // namespace

RunId store_typed(Store& store, const TypedRun& typed, Timestamp now) {
  const RunId run = store
                        .create_runs({.created = now.utc,
                                      .name = typed.name,
                                      .comparator_port = std::string(RunHeader::no_port),
                                      .filing = typed.filing},
                                     typed.snapshot)
                        .front();
  const std::array entries{
      state_entry(now, RunState::measured),
      Entry{.kind = EntryKind::result, .time = now, .label = "json", .text = typed.json},
      Entry{.kind = EntryKind::result, .time = now, .label = "text", .text = typed.text},
      state_entry(now, RunState::finished, typed.verdict)};
  store.append(run, 0, entries);
  return run;
}

std::optional<RunId> find_typed(Store& store, const TypedRun& typed) {
  for (const RunInfo& run : store.latest(std::numeric_limits<int>::max())) {
    if (run.header.typed_in() && run.header.name == typed.name && run.state == RunState::finished &&
        has_same_files(typed, store, run.id) && has_same_result(typed, store, run.id))
      return run.id;
  }
  return std::nullopt;
}

RunInfo run_with_own_result(Store& store, RunId id, std::string_view act,
                            std::string_view command) {
  const std::optional<RunInfo> run = store.find(id);
  if (!run || run->header.is_lost())
    throw NotAcceptable(fmt::format("there is no run {}. 'borda runs' lists them.", id));
  if (const auto job = run->header.filing.job)
    throw NotAcceptable(
        fmt::format("run {0} is one of the runs of {1}, and only the result of {1} can be {2}. "
                    "Use 'borda {3} {1}'.",
                    id, *job, act, command));
  return *run;
}

RunId record_act(Store& store, const HistoryAct& act, Timestamp now) {
  const RunId id = act.typed ? keep_typed(store, act, now) : act.run;
  const RunInfo run = run_with_own_result(store, id, "accepted", "history --accept");
  if (run.simulated)
    throw NotAcceptable(fmt::format("run {} is simulated, and cannot enter the history.", id));
  if (run.state != RunState::finished)
    throw NotAcceptable(
        fmt::format("run {} is {}, and has no result. A partial result cannot be accepted.", id,
                    name_of(run.state)));
  if ((std::ranges::count(store.accepted(), id) > 0) != act.withdraw) {
    throw NotAcceptable(fmt::format(
        "run {} is {}.", id, act.withdraw ? "not in the history" : "in the history already"));
  }
  if (!act.withdraw) require_passed(run.reason, act);
  // Issuing a certificate keeps typed-in data as a run too.
  if (!act.withdraw && !act.typed && run.header.typed_in())
    refuse_duplicate({store.snapshot(id), run.header.name, store.result(id, "json")}, store);
  const Entry entry{.kind = EntryKind::history,
                    .time = now,
                    .label = act.withdraw ? "withdrawn" : "accepted",
                    .text = act.user};
  store.append(id, run.entries, {&entry, 1});
  return id;
}

}  // namespace borda
