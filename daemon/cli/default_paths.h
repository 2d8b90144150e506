#pragma once

#include <string>

#include "daemon/cli/commands.h"
#include "daemon/service/service_config.h"
#include "daemon/store/store.h"

/// Where the database, the log and the socket are when the command line does not say.
namespace borda::cli {

/// Under systemd the service's own; otherwise the user's.
[[nodiscard]] std::string database_to_write(const Options& options);
[[nodiscard]] std::string socket_to_serve(const Options& options);
[[nodiscard]] std::string log_file(const Options& options);
/// Those of `--config`, with the places of the log and the reports. Throws InputError.
[[nodiscard]] ServiceConfig settings_for(const Options& options);
[[nodiscard]] std::string database_to_replace(const Options& options);

/// The user's where that exists, and otherwise the service's. Where both databases exist, it says
/// which it takes, since each has a run 7. Throws UsageError if there is no database.
[[nodiscard]] std::string database_to_read(const Options& options);
[[nodiscard]] std::string socket_to_call(const Options& options);

/// Throws UsageError if there is no such run.
[[nodiscard]] RunInfo require_run(Store& store, RunId run);

}  // namespace borda::cli
