// The commands about the database as a whole. All of them work beside a run.

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <filesystem>

#include "daemon/cli/commands.h"
#include "daemon/cli/default_paths.h"
#include "daemon/cli/output.h"
#include "daemon/socket/client.h"
#include "daemon/socket/protocol.h"
#include "daemon/store/backup.h"
#include "daemon/store/chain.h"
#include "daemon/text/numbers.h"
#include "daemon/text/table.h"
#include "drivers/text.h"

namespace borda::cli {
namespace {

Json list_runs(const Options& options) {
  if (options.database.empty()) {
    try {
      const Json request{{"command", "runs"}, {"most", options.most}};
      return Call(socket_to_call(options), request).next();
    } catch (const NoDaemon&) {
      if (!options.socket.empty()) throw;
    }
  }
  Store store(database_to_read(options), Store::Access::read);
  const bool has_writer = WriterLock::is_held(store.path());
  Json list{{"runs", Json::array()}};
  for (RunInfo& run : store.latest(options.most)) {
    if (!has_writer && (run.state == RunState::running || run.state == RunState::suspended)) {
      run.state = RunState::interrupted;
      run.reason = "its process has ended";
    }
    list["runs"].push_back(protocol::to_json(run));
  }
  return list;
}

/// What is wrong with the file itself, whatever its rows say.
std::vector<std::string> damage_of(Store& store) {
  std::vector<std::string> found;
  for (const sql::Row& row : store.connection().all("PRAGMA integrity_check(10)")) {
    if (sql::bytes_of(row[0]) != "ok") found.push_back("the file: " + sql::bytes_of(row[0]));
  }
  return found;
}

}  // namespace

Exit runs(const Options& options) {
  const Json list = list_runs(options);
  constexpr auto left = Table::Align::left;
  Table table({{"Run", ""},
               {"Created (UTC)", "", left},
               {"State", "", left},
               {"Verdict", "", left},
               {"", "", left},
               {"Name", "", left}});
  for (const Json& run : list.at("runs")) {
    table.add({std::to_string(run.at("run").get<RunId>()),
               run.at("created_utc").get<std::string>().substr(0, 16).replace(10, 1, " "),
               run.at("state").get<std::string>(), run.value("verdict", ""),
               run.value("simulated", false) ? "simulated" : "", printable(run.value("name", ""))});
  }
  const std::string text = list.at("runs").empty() ? "There are no runs yet.\n" : table.str();
  print(options.json ? to_document(list) : text);
  return Exit::done;
}

Exit verify(const Options& options) {
  Store store(database_to_read(options), Store::Access::read);
  if (options.run && (*options.run < 1 || *options.run > store.last_id())) {
    std::ignore = require_run(store, *options.run);
  }
  std::vector<std::string> problems = options.run ? std::vector<std::string>{} : damage_of(store);
  Json whole = Json::array();
  std::size_t rows = 0;
  // By number, so that a run that has gone altogether is missed.
  for (RunId run = options.run.value_or(1); run <= options.run.value_or(store.last_id()); ++run) {
    try {
      std::string last;
      store.read(run, [&](const Entry& /*entry*/, std::string_view hash) {
        last = hash;
        ++rows;
      });
      whole.push_back({{"run", run}, {"last_hash", to_hex(last)}});
    } catch (const StorageError& error) {
      problems.emplace_back(error.what());
    }
  }
  for (const std::string& problem : problems) remark("borda: " + problem);
  if (options.json) {
    print(to_document({{"ok", problems.empty()}, {"problems", problems}, {"runs", whole}}));
  } else if (problems.empty()) {
    print(fmt::format("OK: {} of {} match their hashes.\n", count_of(rows, "row"),
                      count_of(whole.size(), "run")));
  } else {
    print(fmt::format("DAMAGED: {}; {} whole. Restore a backup.\n",
                      count_of(problems.size(), "problem"), count_of(whole.size(), "run")));
  }
  return problems.empty() ? Exit::done : Exit::failed;
}

Exit backup(const Options& options) {
  Store store(database_to_read(options), Store::Access::read);
  std::error_code error;
  if (std::filesystem::exists(std::filesystem::symlink_status(options.output, error))) {
    throw UsageError(fmt::format("{} exists already. Choose another name.", options.output));
  }
  write_backup(store, options.output);
  print(options.json ? to_document({{"ok", true}, {"file", options.output}})
                     : fmt::format("Copied {} to {}.\n", store.path(), options.output));
  return Exit::done;
}

}  // namespace borda::cli
