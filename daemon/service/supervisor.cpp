#include "daemon/service/supervisor.h"

#include <fmt/format.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "daemon/text/numbers.h"
#include "drivers/text.h"

namespace borda {
namespace {

/// Whether it was sent. sd_notify would wait for a manager that has stopped reading, and hold up
/// every instrument meanwhile. Its manual page gives the protocol: one datagram.
bool tell_systemd(const std::string& state) {
  const char* variable = std::getenv("NOTIFY_SOCKET");
  std::string name = variable != nullptr ? variable : "";
  sockaddr_un address{.sun_family = AF_UNIX};
  if (name.empty() || name.size() >= sizeof address.sun_path) return false;
  if (name.front() == '@') name.front() = '\0';
  name.copy(std::data(address.sun_path), name.size());
  const int descriptor = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  const auto size = static_cast<socklen_t>(offsetof(sockaddr_un, sun_path) + name.size());
  const bool sent = sendto(descriptor, state.data(), state.size(), MSG_NOSIGNAL,
                           reinterpret_cast<const sockaddr*>(&address), size) >= 0;
  close(descriptor);
  return sent;
}

std::string summary_of(const std::vector<RunStatus>& runs) {
  constexpr std::size_t most_named = 4;
  std::string text;
  std::size_t named = 0;
  for (const RunStatus& run : runs) {
    const RunInfo& info = run.info;
    const Activity& activity = run.activity;
    if (info.state == RunState::queued || ++named > most_named) continue;
    text += fmt::format("{}run {} {}", text.empty() ? "" : "; ", info.id, name_of(info.state));
    if (activity.cycles > 0) {
      text += fmt::format(", {}/{} cycles", activity.cycles_done, activity.cycles);
    }
    if (activity.finish) text += ", finish " + format_clock(*activity.finish);
    if (!activity.waiting_for.empty()) {
      text += ", waiting for " + activity.waiting_for.substr(0, activity.waiting_for.find('\n'));
    }
  }
  if (text.empty()) text = "idle";
  if (named > most_named) text += fmt::format("; {} more", named - most_named);
  if (runs.size() > named) text += fmt::format("; {} queued", runs.size() - named);
  return printable(text);
}

}  // namespace

Supervisor::Supervisor(Loop& loop, Queue& queue) : loop_(loop), queue_(queue), watchdog_(loop) {
  if (!tell_systemd("READY=1")) return;
  std::uint64_t microseconds = 0;
  if (sd_watchdog_enabled(0, &microseconds) > 0) feed_watchdog(Duration(microseconds / 2));
  reporting_.emplace(report_status());
}

void Supervisor::announce_stop() {
  tell_systemd("STOPPING=1");
}

void Supervisor::feed_watchdog(Duration interval) {
  tell_systemd("WATCHDOG=1");
  watchdog_.set_after(interval, [this, interval] { feed_watchdog(interval); });
}

Task<> Supervisor::report_status() {
  std::string shown;
  for (;;) {
    std::string text;
    try {
      text = summary_of(queue_.status());
    } catch (const StorageError& error) {
      text = printable(error.what());
    }
    if (text != shown && tell_systemd("STATUS=" + text)) shown = text;
    co_await queue_.changed().wait();
    co_await sleep_for(loop_, std::chrono::milliseconds(200));  // Changes come in bursts.
  }
}

}  // namespace borda
