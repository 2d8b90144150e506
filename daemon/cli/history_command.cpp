#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

#include "daemon/archive/typed_run.h"
#include "daemon/cli/commands.h"
#include "daemon/cli/default_paths.h"
#include "daemon/cli/output.h"
#include "daemon/history/acceptance.h"
#include "daemon/input/scheme_reader.h"
#include "daemon/reports/history_report.h"
#include "daemon/socket/client.h"
#include "daemon/socket/protocol.h"
#include "daemon/store/snapshot_json.h"
#include "drivers/async/real_loop.h"

namespace borda::cli {
namespace {

Exit change_history(const Options& options) {
  HistoryAct act{.run = options.run.value_or(0),
                 .withdraw = options.run.has_value(),
                 .despite_failure = options.force,
                 .user = user_name()};
  if (!act.withdraw && options.accept.size() < 16 &&
      options.accept.find_first_not_of("0123456789") == std::string::npos) {
    act.run = std::stoll(options.accept);
  } else if (!act.withdraw) {
    Sources sources = Sources::from_disk(options.accept);
    print_warnings(read_scheme(sources, Purpose::solve).warnings);
    act.typed = solve_for_history(sources.snapshot());
  }

  const std::string database = act.typed ? database_meant(options) : database_to_read(options);
  RunId run = 0;
  if (is_served(options, database)) {
    Json request{{"command", "history"},
                 {"run", act.run},
                 {"withdraw", act.withdraw},
                 {"force", act.despite_failure},
                 {"user", act.user}};
    if (act.typed) request["files"] = files_json(act.typed->snapshot);
    run = call_daemon(options, request, true)->next().at("run").get<RunId>();
  } else {
    Store store(database, Store::Access::write);
    run = record_act(store, act, RealLoop().timestamp());
  }
  print(options.json
            ? to_document({{"run", run}, {"accepted", !act.withdraw}})
            : fmt::format("Run {} is {} the history.\n", run, act.withdraw ? "out of" : "in"));
  return Exit::done;
}

void keep_only(const std::string& name, History& history) {
  std::vector<std::string_view> names;
  for (const WeightHistory& one : history.weights) names.push_back(one.id);
  for (const ComparatorHistory& one : history.comparators) names.push_back(one.name);
  if (std::ranges::count(names, name) == 0) {
    throw UsageError(
        fmt::format("the history has no '{}'. {}", name,
                    names.empty() ? "Add results with --accept." : suggest(name, names)));
  }
  std::erase_if(history.weights, [&](const WeightHistory& one) { return one.id != name; });
  std::erase_if(history.comparators,
                [&](const ComparatorHistory& one) { return one.name != name; });
}

}  // namespace

Exit history(const Options& options) {
  if (options.run || !options.accept.empty()) return change_history(options);
  if (!options.output.empty() && !options.output.ends_with(".html"))
    throw UsageError("the history is written as HTML. End the name with .html.");
  Store store(database_to_read(options), Store::Access::read);
  History found = read_history(store);
  if (!options.subject.empty()) keep_only(options.subject, found);
  if (!options.output.empty()) write_output(options.output, history_html(found), {store.path()});
  print(options.json ? history_json(found) : history_text(found, !options.subject.empty()));
  return Exit::done;
}

}  // namespace borda::cli
