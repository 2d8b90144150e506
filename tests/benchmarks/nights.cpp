// Seeded nights with faults, and then the same without: nights [COUNT [FIRST SEED]].
// A single night prints its scheme and its log.

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "tests/support/random_night.h"

namespace {

using namespace borda;

std::string ending_of(const test::RandomNight& night) {
  if (!night.finished) return "6 could not be finished";
  if (!night.passed) return "5 FAIL";
  if (night.is_silently_wrong()) return "4 PASS, wrong, and no warning";
  if (night.is_wrong()) return "3 PASS, wrong, with a warning";
  return night.stops.empty() && !night.asked ? "1 PASS, right, unaided"
                                             : "2 PASS, right, after a person's help";
}

/// Whether all went as it should.
bool survey(std::uint64_t first, std::uint64_t count, bool faulty) {
  std::map<std::string, int> endings;
  std::map<std::string, int> faults;
  std::map<std::string, int> warnings;
  int stopped = 0;
  int suspended = 0;
  int uncovered = 0;
  int bad = 0;
  double readings = 0;
  double extra_readings = 0;
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    const test::RandomNight night = test::random_night(seed, faulty);
    if (count == 1) fmt::print("{}", night.log);
    ++endings[ending_of(night)];
    for (const std::string& fault : night.faults) ++faults[fault];
    for (const std::string& code : night.warnings) ++warnings[code];
    const bool was_stopped = !night.stops.empty() || night.asked;
    stopped += was_stopped ? 1 : 0;
    suspended += night.suspended ? 1 : 0;
    uncovered += night.is_wrong() && !night.covered ? 1 : 0;
    readings += night.readings;
    extra_readings += night.extra_readings;
    bad += night.is_silently_wrong() || !night.flaws.empty() ? 1 : 0;
    if (night.finished && !night.is_wrong() && night.flaws.empty() && (faulty || !was_stopped))
      continue;
    fmt::print(
        "seed {}, {}: {}; error {:.1f} µg, limit {:.1f} µg{}. Faults: {}. Warnings: {}. {}{:.90}\n",
        seed, night.kind, ending_of(night).substr(2), night.error.in(units::ug),
        night.limit.in(units::ug), night.covered ? ", within U" : "", fmt::join(night.faults, ", "),
        fmt::join(night.warnings, ", "), night.flaws,
        night.stops.empty() ? "" : night.stops.back());
  }
  fmt::print("{} {} nights\n", count, faulty ? "faulty" : "sound");
  for (const auto& [ending, nights] : endings) fmt::print("  {:5} {}\n", nights, ending.substr(2));
  fmt::print("  stopped or asked for a person: {}; suspended: {}; wrong and outside U: {}\n",
             stopped, suspended, uncovered);
  fmt::print("  readings beyond the plan: {:.1f} %\n", 100 * extra_readings / readings);
  for (const auto& [name, times] : faults) fmt::print("  fault: {:4} {}\n", times, name);
  for (const auto& [code, times] : warnings) fmt::print("  finding: {:4} {}\n", times, code);
  return bad == 0 && (faulty || 100 * static_cast<std::uint64_t>(stopped) < std::max(count, 100UL));
}

}  // namespace

int main(int argc, char** argv) try {
  const std::uint64_t count = argc > 1 ? std::stoul(argv[1]) : 1000;
  const std::uint64_t first = argc > 2 ? std::stoul(argv[2]) : 1;
  const bool with_faults = survey(first, count, true);
  return survey(first, count, false) && with_faults ? 0 : 1;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 2;
}
