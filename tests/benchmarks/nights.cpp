// Seeded nights with random faults: nights [COUNT [FIRST SEED]]. A single night prints its log.

#include <fmt/format.h>

#include "tests/support/mishaps.h"

int main(int argc, char** argv) try {
  using namespace borda;
  const std::uint64_t count = argc > 1 ? std::stoul(argv[1]) : 1000;
  const std::uint64_t first = argc > 2 ? std::stoul(argv[2]) : 1;
  int faults = 0;
  int unaided = 0;
  int resumed = 0;
  int flagged = 0;
  int bad = 0;
  Mass worst;
  std::map<std::string, int> stops;
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    const test::RandomNight night = test::random_night(seed);
    if (count == 1) fmt::print("{}", night.log);
    faults += night.faults;
    if (night.finished) ++(night.resumptions == 0 ? unaided : resumed);
    if (night.finished && !night.passed) ++flagged;
    if (night.passed) worst = std::max(worst, night.error);
    if (!night.stops.empty()) ++stops[night.stops.substr(0, 28)];
    if (night.finished && !night.silently_wrong() && night.flaws.empty()) continue;
    ++bad;
    fmt::print("seed {}: error {:.2f} µg, limit {:.2f} µg. {}{}\n", seed, night.error.in(units::ug),
               night.limit.in(units::ug), night.flaws, night.finished ? "" : night.stops);
  }
  fmt::print("{} nights with {} faults\n", count, faults);
  fmt::print("  finished unaided: {}\n  finished after 'resume': {}\n", unaided, resumed);
  for (const auto& [reason, nights] : stops) fmt::print("    {} first for: {}\n", nights, reason);
  fmt::print("  verdict FAIL: {}\n  largest error with verdict PASS: {:.2f} µg\n", flagged,
             worst.in(units::ug));
  fmt::print("  silently wrong, unfinished or with a flawed journal: {}\n", bad);
  return bad == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 2;
}
