// Sixteen comparators at once under one queue, for a simulated month: soak [DAYS].
// The instruments are in memory, so the descriptors are those of the database and the log.

#include <fmt/format.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "daemon/service/queue.h"
#include "tests/support/night.h"

namespace {

using namespace borda;
using namespace std::chrono_literals;

double resident_mb() {
  long total = 0;
  long resident = 0;
  std::ifstream("/proc/self/statm") >> total >> resident;
  return static_cast<double>(resident * sysconf(_SC_PAGESIZE)) / 1e6;
}

std::ptrdiff_t descriptors() {
  return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {});
}

/// About twelve hours. All comparators share one station.
std::string scheme_on(int comparator) {
  std::string yaml = test::replaced(test::three_kilograms(), "cycles: 2", "cycles: 40");
  yaml = test::replaced(yaml, "settle: 30 s", "settle: 75 s");
  yaml = test::replaced(yaml, "noise: 0 mg", "noise: 1 µg");
  return test::replaced(yaml, "/dev/balance", fmt::format("/dev/balance{}", comparator));
}

}  // namespace

int main(int argc, char** argv) try {
  constexpr int comparators = 16;
  const int days = argc > 1 ? std::stoi(argv[1]) : 30;
  const test::Folder folder;
  const test::Disk no_waiting_for_the_disk;
  VirtualLoop loop(test::five_pm);
  sim::MemoryPorts wires(loop);
  test::Cables cables(loop, wires);
  StationPool stations(loop, cables);
  Store store(folder / "borda.db", Store::Access::write);
  ProcessLog log({.file = folder / "borda.log", .wait_for_stderr = true});
  std::map<std::string, int> ends;
  const Host host{loop, cables, stations, store, log, "boot", [&ends](const Notice& notice) {
                    if (notice.alert != Alert::suspended) ++ends[notice.message];
                  }};
  const ServiceConfig config;
  Queue queue(host, config);

  std::list<Scheme> schemes;
  std::list<SimulatedLab> labs;
  for (int i = 0; i < comparators; ++i) {
    const Scheme& scheme = schemes.emplace_back(test::scheme_from(scheme_on(i)));
    labs.emplace_back(scheme, loop, wires);
    queue.submit(header_for(scheme, loop.utc(), false), {{"night.yaml", scheme_on(i)}, {}},
                 2 * days + 4);
  }

  fmt::print("day  running  memory/MB  descriptors  database/MB\n");
  for (int day = 1; day <= days; ++day) {
    // Once a day every cable is pulled.
    for (int i = 0; i < comparators; ++i) cables.at(fmt::format("/dev/balance{}", i)).unplug(1min);
    loop.run(sleep_for(loop, 24h));
    const auto running = std::ranges::count_if(
        queue.status(), [](const RunStatus& run) { return run.info.state == RunState::running; });
    fmt::print("{:3}  {:7}  {:9.1f}  {:11}  {:11}\n", day, running, resident_mb(), descriptors(),
               std::filesystem::file_size(store.path()) / 1'000'000);
    std::fflush(stdout);
  }
  for (const auto& [message, count] : ends) fmt::print("{} runs: {}\n", count, message);
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stdout);
  return 2;
}
