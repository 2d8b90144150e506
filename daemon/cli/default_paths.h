#pragma once

#include <memory>
#include <string>

#include "daemon/cli/commands.h"
#include "daemon/service/service_config.h"
#include "daemon/socket/client.h"
#include "daemon/store/store.h"

/// Where the database, the log and the socket are when the command line does not say.
namespace borda::cli {

/// Under systemd the service's own; otherwise the user's.
[[nodiscard]] std::string database_to_write(const Options& options);
[[nodiscard]] std::string socket_to_serve(const Options& options);
/// Those of `--config`, with the places of the log and the reports. Throws InputError.
[[nodiscard]] ServiceConfig settings_for(const Options& options);

/// The one that all commands mean: that of `--db`, or else of the daemon that answers, or else the
/// service's, or else the user's. Throws UsageError if the user has another beside it, since each
/// has a run 7.
[[nodiscard]] std::string database_meant(const Options& options);
/// The same, and it throws UsageError if there is no such file.
[[nodiscard]] std::string database_to_read(const Options& options);
/// The same, or the service's where that has gone and the user has none.
[[nodiscard]] std::string database_to_replace(const Options& options);

/// Sends a request to the user's daemon where its socket exists, and otherwise to the service. The
/// daemon refuses it if `--db` names another database than its own. Throws NoDaemon.
[[nodiscard]] std::unique_ptr<Call> call_daemon(const Options& options, Json request,
                                                bool patient = false);

/// Throws UsageError if there is no such run.
[[nodiscard]] RunInfo require_run(Store& store, RunId run);

/// Whether a daemon has this database, and so is its only writer.
[[nodiscard]] bool is_served(const Options& options, const std::string& database);

/// For the journal: who is typing the command.
[[nodiscard]] std::string user_name();

/// The `status` of a process that measures in the foreground on the database that --db names, or
/// else on the user's or the service's. Nothing if there is none.
[[nodiscard]] std::optional<Json> status_of_foreground(const Options& options);

}  // namespace borda::cli
