// The commands about the database as a whole. All of them work beside a run.

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <filesystem>

#include "daemon/archive/run_search.h"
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
  // A search may read many schemes, which the daemon has no time for.
  if (options.database.empty() && options.subject.empty() && options.order.empty()) {
    std::ignore = database_meant(options);
    try {
      return call_daemon(options, {{"command", "runs"}, {"most", options.most}})->next();
    } catch (const NoDaemon&) {
      if (!options.socket.empty()) throw;
    }
  }
  Store store(database_to_read(options), Store::Access::read);
  const bool has_writer = WriterLock::is_held(store.path());
  Json list{{"runs", Json::array()}};
  for (RunInfo& run : find_runs(store, {options.subject, options.order, options.most})) {
    if (!has_writer && (run.state == RunState::running || run.state == RunState::suspended)) {
      run.state = RunState::interrupted;
      run.reason = "its process has ended";
    }
    list["runs"].push_back(protocol::to_json(run));
  }
  return list;
}

/// "7" for job 7 itself, and "7, on ax1006" for one of its runs.
std::string place_in_job(const Json& run) {
  if (run.contains("is_job")) return run.at("run").dump();
  return run.contains("job")
             ? fmt::format("{}, on {}", run["job"].dump(), printable(run.value("comparator", "")))
             : "";
}

Exit verify_document(const Options& options, Store& store) {
  const std::string hash = sha256_of_file(options.file);
  for (const IssuedCertificate& one : issued_certificates(store)) {
    if (std::ranges::none_of(one.hashes, [&hash](const auto& kept) { return kept.second == hash; }))
      continue;
    std::ignore = documents_of(store, one);
    print(options.json ? to_document({{"ok", true}, {"certificate", certificate_json(one)}})
                       : fmt::format("{} is as it was issued. {}\n", options.file, describe(one)));
    return Exit::done;
  }
  throw std::runtime_error(fmt::format(
      "{} is no certificate that was issued from {}, or it has been changed since it was issued.",
      options.file, store.path()));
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
               {"Job", "", left},
               {"Name", "", left}});
  for (const Json& run : list.at("runs")) {
    table.add({std::to_string(run.at("run").get<RunId>()),
               run.at("created_utc").get<std::string>().substr(0, 16).replace(10, 1, " "),
               run.at("state").get<std::string>(), run.value("verdict", ""),
               run.value("simulated", false) ? "simulated" : "", place_in_job(run),
               printable(run.value("name", ""))});
  }
  const char* none = options.subject.empty() && options.order.empty() ? "There are no runs yet.\n"
                                                                      : "No run fits that.\n";
  const std::string text = list.at("runs").empty() ? none : table.str();
  print(options.json ? to_document(list) : text);
  return Exit::done;
}

Exit verify(const Options& options) {
  Store store(database_to_read(options), Store::Access::read);
  if (!options.file.empty()) return verify_document(options, store);
  if (options.run && (*options.run < 1 || *options.run > store.last_id())) {
    std::ignore = require_run(store, *options.run);
  }
  const Verification found = verify_store(store, options.run);
  const std::vector<std::string>& problems = found.problems;
  for (const std::string& problem : problems) remark("borda: " + problem);
  if (options.json) {
    Json whole = Json::array();
    for (const auto& [run, hash] : found.whole)
      whole.push_back({{"run", run}, {"last_hash", hash}});
    Json certificates = Json::array();
    for (const IssuedCertificate& one : found.certificates)
      certificates.push_back(certificate_json(one));
    print(to_document({{"ok", problems.empty()},
                       {"problems", problems},
                       {"runs", whole},
                       {"damaged_runs", found.damaged},
                       {"certificates", certificates}}));
  } else if (problems.empty()) {
    print(fmt::format("OK: {} of {} match their hashes.\n", count_of(found.rows, "row"),
                      count_of(found.whole.size(), "run")));
    if (!found.certificates.empty())
      print(fmt::format("The documents of {} are kept as they were issued.\n",
                        count_of(found.certificates.size(), "certificate")));
  } else {
    print(
        fmt::format("DAMAGED: {}. {}\nFirst write the reports of any undamaged runs that are not "
                    "in your latest backup. Then use 'borda restore BACKUP'.\n",
                    count_of(problems.size(), "problem"), found.summary()));
  }
  return problems.empty() ? Exit::done : Exit::failed;
}

Exit backup(const Options& options) {
  Store store(database_to_read(options), Store::Access::read);
  std::error_code error;
  if (std::filesystem::exists(std::filesystem::symlink_status(options.output, error))) {
    throw UsageError(fmt::format("{} exists already. Choose another name.", options.output));
  }
  const auto [path, found] = write_backup(store, options.output);
  for (const std::string& problem : found.problems) remark("borda: " + problem);
  if (!found.problems.empty()) {
    throw StorageError(fmt::format(
        "{} is damaged, so there is no new backup. Keep the earlier ones. {} What could "
        "be copied is in {}.",
        store.path(), found.summary(), path));
  }
  print(options.json ? to_document({{"ok", true}, {"file", path}})
                     : fmt::format("Copied {} to {}, and verified its {}.\n", store.path(), path,
                                   count_of(found.whole.size(), "run")));
  return Exit::done;
}

}  // namespace borda::cli
