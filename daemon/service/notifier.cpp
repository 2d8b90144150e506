#include "daemon/service/notifier.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include <nlohmann/json.hpp>

#include "daemon/text/json.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

std::string document_of(const Notice& notice, UtcTime now) {
  Json json{{"event", name_of(notice.alert)},
            {"run", notice.run.id},
            {"name", notice.run.header.name},
            {"time_utc", format_utc(now)},
            {"message", notice.message}};
  if (!notice.reports.empty()) json["reports"] = notice.reports;
  if (!notice.result_json.empty()) json["result"] = Json::parse(notice.result_json);
  return to_line(json);
}

/// The input is a file in memory, so it needs no disk, and a command that does not read it cannot
/// make us wait. Throws std::system_error.
pid_t spawn(std::vector<std::string> command, const std::string& input) {
  const int file = memfd_create("borda-notice", MFD_CLOEXEC);
  if (file < 0 || pwrite(file, input.data(), input.size(), 0) != std::ssize(input)) {
    const int error = errno;
    if (file >= 0) close(file);
    throw std::system_error(error, std::generic_category());
  }
  posix_spawn_file_actions_t actions{};
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, file, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
  posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
  // A group of its own, so that its children end with it; and none of our ignored signals.
  posix_spawnattr_t attributes{};
  posix_spawnattr_init(&attributes);
  sigset_t all{};
  sigfillset(&all);
  posix_spawnattr_setsigdefault(&attributes, &all);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);

  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  pid_t pid = 0;
  const int error =
      posix_spawnp(&pid, arguments[0], &actions, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  close(file);
  if (error != 0) throw std::system_error(error, std::generic_category());
  return pid;
}

}  // namespace

Notifier::Notifier(NotifySettings settings, Loop& loop, Log& log)
    : settings_(std::move(settings)), loop_(loop), logger_(log, loop, "notify: "), poll_(loop) {}

Notifier::~Notifier() {
  for (const Child& child : children_) {
    kill(-child.pid, SIGKILL);
    waitpid(child.pid, nullptr, 0);
  }
}

void Notifier::send(const Notice& notice) {
  // Our choice, so that a command that hangs cannot use up the machine's processes.
  constexpr std::size_t most_at_once = 64;
  if (settings_.command.empty() || !settings_.on.contains(notice.alert)) return;
  if (children_.size() >= most_at_once) {
    return logger_.warning("too many commands are still running, so a notice is dropped");
  }
  try {
    const pid_t pid = spawn(settings_.command, document_of(notice, loop_.utc()));
    children_.push_back({pid, loop_.now() + settings_.timeout});
  } catch (const std::exception& error) {
    return logger_.warning(
        fmt::format("cannot run {}: {}", settings_.command.front(), error.what()));
  }
  reap();
}

void Notifier::reap() {
  const std::string& program = settings_.command.front();
  std::erase_if(children_, [&](const Child& child) {
    int status = 0;
    if (waitpid(child.pid, &status, WNOHANG) == 0) return false;
    if (status != 0 && !child.killed) {
      logger_.warning(WIFEXITED(status)
                          ? fmt::format("{} ended with status {}", program, WEXITSTATUS(status))
                          : fmt::format("{} ended by signal {}", program, WTERMSIG(status)));
    }
    return true;
  });
  for (Child& child : children_) {
    if (child.killed || loop_.now() < child.deadline) continue;
    child.killed = true;
    kill(-child.pid, SIGKILL);
    logger_.warning(
        fmt::format("{} was killed after {}", program, format_duration(settings_.timeout)));
  }
  if (!children_.empty()) poll_.set_after(std::chrono::milliseconds(50), [this] { reap(); });
}

}  // namespace borda
