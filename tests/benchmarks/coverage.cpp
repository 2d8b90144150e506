// How often the stated 95.45 % interval holds the truth: coverage [CALIBRATIONS].

#include <fmt/format.h>

#include "tests/support/calibrations.h"

int main(int argc, char** argv) try {
  const int count = argc > 1 ? std::stoi(argv[1]) : 2000;
  bool all_within = true;
  std::uint64_t seed = 0;
  for (const borda::test::Trial& trial : borda::test::all_trials()) {
    const auto [propagated, reported] = coverage_of(trial, count, ++seed);
    all_within = all_within && propagated >= 0.94 && propagated <= 0.97 && reported >= 0.94;
    fmt::print("{:20} {:13} {:19} {:.2f} %, reported {:.2f} %\n", trial.cycle, trial.estimator,
               trial.all_sources ? "all sources" : "repeatability alone", 100 * propagated,
               100 * reported);
    std::fflush(stdout);
  }
  return all_within ? 0 : 1;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 2;
}
