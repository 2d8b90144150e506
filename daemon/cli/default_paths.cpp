#include "daemon/cli/default_paths.h"

#include <fmt/format.h>
#include <pwd.h>
#include <unistd.h>
#include <nlohmann/json.hpp>

#include <cstdlib>
#include <filesystem>

#include "daemon/socket/status_answer.h"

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
  throw UsageError("HOME is not set, so Borda has no default folder. Give --db and --socket.");
}

bool is_there(const path& file) {
  std::error_code error;
  return std::filesystem::exists(file, error);
}

/// The folder can be seen even by those who may not enter it.
bool has_service() {
  return is_there(path(service_database).parent_path());
}

std::string socket_to_call(const Options& options) {
  const std::string own = socket_to_serve(options);
  // The folder can be seen even by those who may not enter it, and who should be told so.
  const bool use_service =
      options.socket.empty() && !is_there(own) && is_there(path(service_socket).parent_path());
  return use_service ? service_socket : own;
}

std::string log_file(const Options& options) {
  if (!options.log.empty()) return options.log;
  if (const auto folder = from_environment("LOGS_DIRECTORY"); folder && options.database.empty()) {
    return *folder / "borda.log";
  }
  return path(database_to_write(options)).parent_path() / "borda.log";
}

/// That of the daemon, if one answers. Throws Refused if it is not that of `--db`.
std::optional<std::string> served_database(const Options& options) {
  try {
    return call_daemon(options, {{"command", "status"}})->next().at("database").get<std::string>();
  } catch (const NoDaemon&) {
    return std::nullopt;
  }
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

std::string database_meant(const Options& options) {
  if (!options.database.empty()) return options.database;
  std::string own = database_to_write(options);
  std::optional<std::string> other = served_database(options);
  const char* whose = other ? "the daemon's" : "the service's";
  if (!other && is_there(service_database)) other = service_database;
  if (!other || real_path(*other) == real_path(own)) return own;
  if (!is_there(own)) return *other;
  throw UsageError(
      fmt::format("there are two databases, and each numbers its own runs: {} {} and your own {}. "
                  "Say which with --db, or move away the one that you no longer need.",
                  whose, *other, own));
}

std::string database_to_replace(const Options& options) {
  const std::string meant = database_meant(options);
  const bool service_lost_it =
      options.database.empty() && !is_there(meant) && !served_database(options) && has_service();
  return service_lost_it ? service_database : meant;
}

std::string database_to_read(const Options& options) {
  std::string meant = database_meant(options);
  if (is_there(meant)) return meant;
  const bool is_closed = options.database.empty() && has_service() &&
                         access(path(service_database).parent_path().c_str(), X_OK) != 0;
  throw UsageError(fmt::format("there is no database at {}. {}", meant,
                               is_closed
                                   ? "To read the service's database, ask to be added to its group."
                                   : "Name one with --db."));
}

std::unique_ptr<Call> call_daemon(const Options& options, Json request, bool patient) {
  if (!options.database.empty()) request["database"] = real_path(options.database);
  const std::string socket = socket_to_call(options);
  const bool is_stopped =
      options.socket.empty() && has_service() && !is_there(path(service_socket).parent_path());
  return std::make_unique<Call>(
      socket, std::move(request), patient,
      is_stopped || socket == service_socket
          ? "The service is not running. Start it with 'sudo systemctl start borda'."
          : "Start 'borda daemon', or name its --socket.");
}

std::optional<Json> status_of_foreground(const Options& options) {
  std::vector<std::string> databases{options.database};
  if (options.database.empty()) {
    databases = {service_database};
    if (from_environment("HOME")) databases.insert(databases.begin(), database_to_write(options));
  }
  for (const std::string& database : databases) {
    try {
      return Call(foreground_socket(database), {{"command", "status"}}, false, "").next();
    } catch (const NoDaemon&) {
      // None is going on there. One that was killed has left its socket behind.
    }
  }
  return std::nullopt;
}

RunInfo require_run(Store& store, RunId run) {
  const std::optional<RunInfo> found = store.find(run);
  if (found) return *found;
  throw UsageError(
      fmt::format("there is no run {} in {}. 'borda runs' lists them.", run, store.path()));
}

bool is_served(const Options& options, const std::string& database) {
  Options anywhere = options;
  anywhere.database.clear();
  const std::optional<std::string> served = served_database(anywhere);
  return served && real_path(*served) == real_path(database);
}

std::string user_name() {
  const passwd* account = getpwuid(getuid());
  return account != nullptr ? account->pw_name : std::to_string(getuid());
}

}  // namespace borda::cli
