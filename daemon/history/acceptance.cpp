#include "daemon/history/acceptance.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>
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

/// The same files may give other figures under another version, and other files the same figures.
bool is_stored_as(const TypedRun& typed, Store& store, RunId run) {
  const RunHeader header = store.find(run).value().header;
  if (!header.typed_in() || header.name != typed.name) return false;
  const Snapshot stored = store.snapshot(run);
  const auto bytes = [](const auto& named) { return std::tie(named.first, named.second.bytes); };
  return (stored.main.bytes == typed.snapshot.main.bytes &&
          std::ranges::equal(stored.named, typed.snapshot.named, {}, bytes, bytes)) ||
         substance_of(store.result(run, "json")) == substance_of(typed.json);
}

RunId keep_typed(Store& store, const HistoryAct& act, Timestamp now) {
  const TypedRun& typed = act.typed.value();
  require_passed(typed.verdict, act);
  for (const RunId run : store.accepted()) {
    if (is_stored_as(typed, store, run))
      throw NotAcceptable(fmt::format("this result is in the history already, as run {}.", run));
  }
  const RunId run = store
                        .create_runs({.created = now.utc,
                                      .name = typed.name,
                                      .comparator_port = std::string(RunHeader::no_port)},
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

}  // namespace

RunId record_act(Store& store, const HistoryAct& act, Timestamp now) {
  const RunId id = act.typed ? keep_typed(store, act, now) : act.run;
  const std::optional<RunInfo> run = store.find(id);
  if (!run) throw NotAcceptable(fmt::format("there is no run {}. 'borda runs' lists them.", id));
  if (run->simulated)
    throw NotAcceptable(fmt::format("run {} is simulated, and cannot enter the history.", id));
  if (const auto job = run->header.filing.job)
    throw NotAcceptable(fmt::format(
        "run {0} has measured for {1}, whose result counts. Use 'borda history --accept {1}'.", id,
        *job));
  if (run->state != RunState::finished)
    throw NotAcceptable(
        fmt::format("run {} is {}, and has no result. A partial one cannot be accepted.", id,
                    name_of(run->state)));
  if ((std::ranges::count(store.accepted(), id) > 0) != act.withdraw) {
    throw NotAcceptable(fmt::format(
        "run {} is {}.", id, act.withdraw ? "not in the history" : "in the history already"));
  }
  if (!act.withdraw) require_passed(run->reason, act);
  const Entry entry{.kind = EntryKind::history,
                    .time = now,
                    .label = act.withdraw ? "withdrawn" : "accepted",
                    .text = act.user};
  store.append(id, run->entries, {&entry, 1});
  return id;
}

}  // namespace borda
