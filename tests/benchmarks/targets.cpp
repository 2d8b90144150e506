// Whether runs that stop at a target state honest intervals: targets [RUNS].

#include "tests/support/targets.h"

#include <fmt/format.h>

int main(int argc, char** argv) try {
  const int runs = argc > 1 ? std::stoi(argv[1]) : 1000;
  bool all_within = true;
  fmt::print(
      "cycle  placement  covered  outside yet PASS  stated u / true error  target met  cycles\n");
  for (const auto& [cycle, placement_ug] :
       {std::pair("ABBA", 0), {"ABA", 0}, {"RTR", 0}, {"ABBA", 4}, {"ABBA", 8}, {"ABBA", 20}}) {
    const borda::test::TargetTrials trials = borda::test::try_targets(cycle, runs, placement_ug);
    all_within = all_within &&
                 (placement_ug > 0 ? trials.outside_yet_passed <= 0.1 : trials.coverage >= 0.94);
    fmt::print("{:5}  {:6} µg  {:5.2f} %  {:14.1f} %  {:21.3f}  {:8.1f} %  {:6.0f}\n", cycle,
               placement_ug, 100 * trials.coverage, 100 * trials.outside_yet_passed,
               trials.stated_over_true, 100 * trials.met, trials.cycles);
    std::fflush(stdout);
  }
  return all_within ? 0 : 1;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 2;
}
