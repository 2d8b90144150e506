#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <charconv>
#include <filesystem>

#include "daemon/cli/commands.h"
#include "daemon/cli/default_paths.h"
#include "daemon/cli/output.h"
#include "daemon/store/restoration.h"
#include "daemon/store/verification.h"
#include "daemon/text/json.h"

namespace borda::cli {
namespace {

/// The reports may be all that is left of the runs since the backup.
RunId last_reported_run(const std::string& folder, RunId last_kept) {
  // A number beyond that is a date or the like, in a file that is not ours.
  constexpr RunId most_lost = 10'000;
  RunId last = 0;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    const std::string name = entry.path().filename();
    RunId run = 0;
    if (name.starts_with("run-")) std::from_chars(name.data() + 4, name.data() + name.size(), run);
    if (run <= last_kept + most_lost) last = std::max(last, run);
  }
  return last;
}

std::string account_of(const Restored& done) {
  std::string text;
  if (!done.earlier_file.empty())
    text += fmt::format("The database that was there is kept as {}.\n", done.earlier_file);
  if (done.last_used > done.last_kept) {
    text += fmt::format(
        "The backup lacks {}. Their reports are kept, and the next run will be run {}.\n",
        done.last_used == done.last_kept + 1
            ? fmt::format("run {}", done.last_used)
            : fmt::format("runs {} to {}", done.last_kept + 1, done.last_used),
        done.last_used + 1);
  }
  if (!done.certificates.empty())
    text += fmt::format("Run {} keeps the certificates that were issued after the backup: {}.\n",
                        done.last_used, fmt::join(done.certificates, ", "));
  if (done.may_lack_certificates)
    text +=
        "Certificates that were issued after the backup are not on the record. Do not use their "
        "numbers again.\n";
  for (const RunId run : done.held) {
    text += fmt::format(
        "Run {0} was unfinished, and will not go on by itself. If its weights are still in place, "
        "use 'borda resume {0}', or 'borda continue {0}' with the daemon.\n",
        run);
  }
  return text;
}

}  // namespace

Exit restore(const Options& options) {
  Options located = options;
  located.database = database_to_replace(options);
  std::error_code error;
  if (!std::filesystem::is_regular_file(options.file, error))
    throw UsageError(fmt::format("there is no backup at {}. Check the path.", options.file));
  if (std::filesystem::equivalent(options.file, located.database, error))
    throw UsageError(fmt::format("{} is the database itself. Name a backup.", options.file));
  if (WriterLock::is_held(located.database)) {
    throw StorageError(
        fmt::format("{} is in use. Stop the daemon or the run first (for the service: sudo "
                    "systemctl stop borda).",
                    located.database));
  }

  Store backup(options.file, Store::Access::read);
  const Verification found = verify_store(backup);
  for (const std::string& problem : found.problems) remark("borda: " + problem);
  if (!found.problems.empty() && !options.force) {
    throw StorageError(
        fmt::format("{} is damaged, and nothing was changed. {} Use an earlier backup, or add "
                    "--force to restore this one as it is.",
                    options.file, found.summary()));
  }
  const RunId reported = last_reported_run(settings_for(located).reports.folder, backup.last_id());
  const Restored done = restore_backup(backup, located.database, reported, wall_clock());
  Json json{{"ok", true},
            {"database", located.database},
            {"next_run", done.last_used + 1},
            {"held_runs", done.held}};
  if (!done.certificates.empty()) json["kept_certificates"] = done.certificates;
  if (!done.earlier_file.empty()) json["earlier_file"] = done.earlier_file;
  print(options.json ? to_document(json)
                     : fmt::format("Restored {} from {}.\n{}", located.database, options.file,
                                   account_of(done)));
  return Exit::done;
}

}  // namespace borda::cli
