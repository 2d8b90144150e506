#include "tests/support/targets.h"

#include <fmt/core.h>

#include <cmath>

#include "daemon/evaluation/targets.h"
#include "tests/support/night.h"

namespace borda::test {

std::string kilograms_to_a_target(const std::string& cycle, std::uint64_t seed) {
  std::string yaml =
      replaced(three_kilograms(), "ABBA\ncycles: 2", cycle + "\ntarget: {u: 3.5 µg, within: 20 h}");
  yaml = replaced(replaced(yaml, "{value: 1 kg + 0.3 mg, u: 0.02 mg}", "1 kg + 0.3 mg"),
                  "interval: 60 s", "interval: 10 min");
  for (const char* u : {", u: 0.01 K", ", u: 3 Pa", ", u: 0.5 %"}) yaml = replaced(yaml, u, "");
  if (cycle == "best") {
    const std::size_t first = yaml.find("comparisons:");
    yaml.replace(first, yaml.find("simulation:") - first, "unknowns: [X, Y]\n");
  }
  return replaced(yaml, "noise: 0 mg", fmt::format("noise: 15 µg\n  seed: {}", seed));
}

std::string with_placement_errors(const std::string& yaml, int sd_ug) {
  if (yaml.find("comparisons:") == std::string::npos)
    return fmt::format("{}  placement_sd: {} µg\n", yaml, sd_ug);
  return replaced(yaml, "simulation:\n",
                  fmt::format("  - {{a: [X], b: [R]}}\n  - {{a: [Y], b: [R]}}\n  - {{a: [Y], b: "
                              "[X]}}\nsimulation:\n  placement_sd: {} µg\n",
                              sd_ug));
}

TargetTrials try_targets(const std::string& cycle, int runs, int placement_ug,
                         const std::string& warmth) {
  TargetTrials trials;
  double stated = 0;
  double errors = 0;
  for (int seed = 1; seed <= runs; ++seed) {
    std::string yaml = kilograms_to_a_target(cycle, 10 * static_cast<std::uint64_t>(seed));
    if (!warmth.empty())
      yaml =
          replaced(yaml, "method:", "start_delay: auto\nmethod:") + fmt::format("  {}\n", warmth);
    Night night(placement_ug > 0 ? with_placement_errors(yaml, placement_ug) : yaml);
    if (night.see_through().state != RunState::finished) {
      trials.failed += 1.0 / runs;
      continue;
    }
    const Result result = night.result();
    trials.failed += result.passed() ? 0 : 1.0 / runs;
    trials.hours += in_seconds(night.loop.now() - Instant{}) / 3600 / runs;
    trials.met += std::ranges::all_of(attainments_of(result), &Attainment::met) ? 1.0 / runs : 0;
    for (const ComparisonDetail& detail : std::get<DesignResult>(result.method).details)
      trials.cycles += 1.0 * detail.cycles / runs;
    for (const WeightIndex index : {1U, 2U}) {
      const Assessed& found = result.weights[index].mass.value();
      const Mass error = found.value - night.lab.planted_correction(index);
      trials.coverage += abs(error) <= found.expanded_u() ? 0.5 / runs : 0;
      trials.outside_yet_passed +=
          result.passed() && abs(error) > found.expanded_u() ? 0.5 / runs : 0;
      stated += std::pow(found.u.in(units::ug), 2);
      errors += std::pow(error.in(units::ug), 2);
    }
  }
  trials.stated_over_true = std::sqrt(stated / errors);
  return trials;
}

}  // namespace borda::test
