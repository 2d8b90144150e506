#include "daemon/service/supervisor.h"

#include <fmt/format.h>
#include <systemd/sd-daemon.h>

#include "daemon/text/numbers.h"
#include "drivers/text.h"

namespace borda {
namespace {

int tell_systemd(const std::string& state) {
  return sd_notify(0, state.c_str());
}

std::string summary_of(const std::vector<RunStatus>& runs) {
  constexpr std::size_t most_named = 4;
  std::string text;
  std::size_t named = 0;
  for (const auto& [info, activity] : runs) {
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
  if (tell_systemd("READY=1") <= 0) return;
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
    if (text != shown) tell_systemd("STATUS=" + text);
    shown = text;
    co_await queue_.changed().wait();
    co_await sleep_for(loop_, std::chrono::milliseconds(200));  // Changes come in bursts.
  }
}

}  // namespace borda
