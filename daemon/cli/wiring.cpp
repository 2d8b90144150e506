#include "daemon/cli/wiring.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "daemon/cli/output.h"
#include "daemon/text/numbers.h"
#include "drivers/sim/replay.h"
#include "drivers/transport/real_ports.h"

namespace borda::cli {
namespace {

/// It is read line by line, since a week's capture is larger than any other input.
std::vector<WireEvent> read_capture(const std::string& path) {
  std::ifstream file(path);
  if (!file) throw InputError({path}, "this file cannot be read", "Check the path");
  std::vector<WireEvent> events;
  int number = 0;
  for (std::string line; std::getline(file, line);) {
    if (++number == 1 && line.starts_with("\uFEFF")) line.erase(0, 3);
    if (line.ends_with('\r')) line.pop_back();
    if (line.empty() || line.starts_with('#')) continue;
    const std::optional<WireEvent> event = parse_capture_line(line);
    if (!event && file.eof() && !events.empty()) break;  // A crash has cut it short.
    if (!event)
      throw InputError({path, number}, "this is not a line of a capture",
                       "Give a file that --capture wrote, in UTF-8");
    events.push_back(*event);
  }
  return events;
}

}  // namespace

Wiring::Wiring(const Options& options, const std::vector<const Connection*>& needed) {
  if (!options.replay.empty()) {
    auto replay = std::make_unique<sim::ReplayPorts>(virtual_loop_.emplace(real_loop_.utc()),
                                                     read_capture(options.replay));
    if (std::ranges::none_of(needed, [&](const Connection* one) {
          return replay->has(address_of(one->endpoint));
        })) {
      throw InputError({options.replay}, "the capture has none of these instruments' ports",
                       "Use the lab file that it was made with");
    }
    ports_ = std::move(replay);
    return;
  }
  ports_ = std::make_unique<RealPorts>(real_loop_);
  if (options.capture.empty()) return;
  std::error_code error;
  if (std::filesystem::is_regular_file(options.capture, error))
    throw UsageError(fmt::format("{} exists already. Choose another name.", options.capture));
  capture_.open(options.capture);
  if (!(capture_ << "# A capture by Borda: UTC, seconds, port, event, bytes\n" << std::flush)) {
    throw UsageError(fmt::format("cannot write {}. Check its folder.", options.capture));
  }
  capturing_.emplace(real_loop_, *ports_, [this](const WireEvent& event) { record(event); });
}

/// A capture that cannot be written must not end the night.
void Wiring::record(const WireEvent& event) {
  if (!capture_) return;
  capture_ << format_utc(real_loop_.utc()) << ' ' << to_capture_line(event) << '\n' << std::flush;
  if (!capture_) remark("borda: the capture cannot be written, and ends here.");
}

}  // namespace borda::cli
