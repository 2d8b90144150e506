// Whether runs that stop at a target state honest intervals: targets [RUNS [ROW...]].
// A row with a warm weight has a quarter of the runs, since each takes several times as long.

#include "tests/support/targets.h"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

namespace {

struct Row {
  const char* cycle;
  int placement_ug = 0;
  int warmth_ug = 0;
  int warmth_min = 0;  ///< Above zero for `start_delay: auto`.
};

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<Row> rows{{"ABBA"},
                              {"ABA"},
                              {"RTR"},
                              {"best"},
                              {"ABBA", 4},
                              {"best", 4},
                              {"ABBA", 8},
                              {"best", 8},
                              {"ABBA", 20},
                              {"best", 20},
                              {"best", 0, 0, 1},
                              {"best", 8, 0, 1},
                              {"ABBA", 0, 300, 30},
                              {"best", 0, 300, 30},
                              {"ABBA", 0, 40, 60},
                              {"best", 0, 40, 60},
                              {"ABBA", 0, 100, 120},
                              {"best", 0, 100, 120}};
  const int runs = argc > 1 ? std::stoi(argv[1]) : 1000;
  bool all_within = true;
  fmt::print(
      "cycle  placement  auto, warmth  covered  outside yet PASS    FAIL  stated u / true error  "
      "target met  hours\n");
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (argc > 2 && std::count(argv + 2, argv + argc, std::to_string(i + 1)) == 0) continue;
    const auto& [cycle, placement_ug, warmth_ug, warmth_min] = rows[i];
    const bool waits = warmth_min > 0;
    const borda::test::TargetTrials trials = borda::test::try_targets(
        cycle, warmth_ug > 0 ? runs / 4 : runs, placement_ug,
        waits ? fmt::format("warmth: {{X: {} µg}}\n  warmth_time: {} min", -warmth_ug, warmth_min)
              : "");
    const bool is_sound = placement_ug == 0 && warmth_ug == 0;
    all_within =
        all_within && (is_sound ? trials.coverage >= 0.94 : trials.outside_yet_passed <= 0.1);
    fmt::print(
        "{:5}  {:6} µg  {:>12}  {:5.2f} %  {:14.1f} %  {:4.1f} %  {:21.3f}  {:8.1f} %  {:5.1f}\n",
        cycle, placement_ug, waits ? fmt::format("{}/{} min", warmth_ug, warmth_min) : "",
        100 * trials.coverage, 100 * trials.outside_yet_passed, 100 * trials.failed,
        trials.stated_over_true, 100 * trials.met, trials.hours);
    std::fflush(stdout);
  }
  return all_within ? 0 : 1;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 2;
}
