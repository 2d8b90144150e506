#include "daemon/cli/default_paths.h"

#include <fmt/format.h>

#include <cstdlib>
#include <filesystem>

#include "daemon/cli/output.h"

namespace borda::cli {
namespace {

using std::filesystem::path;

constexpr const char* service_database = "/var/lib/borda/borda.db";
constexpr const char* service_socket = "/run/borda/borda.sock";

std::optional<path> from_environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr && *value == '/' ? std::optional<path>(value) : std::nullopt;
}

path data_folder() {
  if (const auto folder = from_environment("STATE_DIRECTORY")) return *folder;
  if (const auto folder = from_environment("XDG_DATA_HOME")) return *folder / "borda";
  if (const auto home = from_environment("HOME")) return *home / ".local/share/borda";
  throw UsageError("HOME is not set, so there is no default place. Give --db and --socket.");
}

bool is_there(const path& file) {
  std::error_code error;
  return std::filesystem::exists(file, error);
}

}  // namespace

std::string database_to_write(const Options& options) {
  return options.database.empty() ? (data_folder() / "borda.db").string() : options.database;
}

std::string socket_to_serve(const Options& options) {
  if (!options.socket.empty()) return options.socket;
  for (const char* name : {"RUNTIME_DIRECTORY", "XDG_RUNTIME_DIR"}) {
    if (const auto folder = from_environment(name)) return *folder / "borda.sock";
  }
  return data_folder() / "borda.sock";
}

std::string log_file(const Options& options) {
  if (!options.log.empty()) return options.log;
  if (const auto folder = from_environment("LOGS_DIRECTORY"); folder && options.database.empty()) {
    return *folder / "borda.log";
  }
  return path(database_to_write(options)).parent_path() / "borda.log";
}

ServiceConfig settings_for(const Options& options) {
  ServiceConfig config;
  if (!options.config.empty()) {
    config = read_service_config(Sources::from_disk(options.config).main());
  }
  config.log.file = log_file(options);
  if (config.reports.folder.empty())
    config.reports.folder =
        path(database_to_write(options)).replace_extension().string() + "-reports";
  return config;
}

std::string database_to_replace(const Options& options) {
  return database_to_write(options);
}

std::string database_to_read(const Options& options) {
  std::string own = database_to_write(options);
  const bool service_has_one = options.database.empty() && is_there(service_database);
  if (is_there(own)) {
    if (service_has_one && own != service_database) {
      remark(fmt::format("Reading {}. For the service's runs, add --db {}", own, service_database));
    }
    return own;
  }
  if (service_has_one) return service_database;
  throw UsageError(fmt::format("there is no database at {}. Name one with --db.", own));
}

std::string socket_to_call(const Options& options) {
  const std::string own = socket_to_serve(options);
  // The folder can be seen even by those who may not enter it, and who should be told so.
  const bool use_service =
      options.socket.empty() && !is_there(own) && is_there(path(service_socket).parent_path());
  return use_service ? service_socket : own;
}

RunInfo require_run(Store& store, RunId run) {
  const std::optional<RunInfo> found = store.find(run);
  if (found) return *found;
  throw UsageError(
      fmt::format("there is no run {} in {}. 'borda runs' lists them.", run, store.path()));
}

}  // namespace borda::cli
