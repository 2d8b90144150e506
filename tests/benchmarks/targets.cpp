// Whether runs that stop at a target state honest intervals: targets [RUNS].

#include "tests/support/targets.h"

#include <fmt/format.h>

int main(int argc, char** argv) try {
  const int runs = argc > 1 ? std::stoi(argv[1]) : 2000;
  bool all_within = true;
  fmt::print("cycle  covered  stated u / true error  target met\n");
  for (const char* cycle : {"ABBA", "ABA", "RTR"}) {
    const borda::test::TargetTrials trials = borda::test::try_targets(cycle, runs);
    all_within = all_within && trials.coverage >= 0.94 && trials.coverage <= 0.97;
    fmt::print("{:5}  {:5.2f} %  {:21.3f}  {:8.1f} %\n", cycle, 100 * trials.coverage,
               trials.stated_over_true, 100 * trials.met);
    std::fflush(stdout);
  }
  return all_within ? 0 : 1;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 2;
}
