// Comparator hours at equal true error: hours [RUNS [kilograms | decade | night]].

#include "tests/support/hours.h"

#include <fmt/format.h>

#include <cmath>
#include <regex>

#include "tests/support/files.h"
#include "tests/support/schemes.h"

namespace borda::test {
namespace {

/// All pairs of four in 24 ABBA cycles give 2 µg / √48 for a kilogram.
constexpr Fraction error_of_the_night = 0.29e-9 * units::one;

/// Without these keys at its top, and all that is indented under them.
std::string lacking(const std::string& yaml, const std::string& keys) {
  return std::regex_replace(yaml, std::regex("\n(" + keys + "):.*(\n .*)*"), "");
}

/// With 2 µg of noise. Its station is read less often, which only makes the benchmark quicker.
std::string with_noise(const std::string& yaml, const std::string& truth = "") {
  return std::regex_replace(lacking(yaml, "simulation"), std::regex("interval: \\d+ s"),
                            "interval: 3 min") +
         "simulation:\n  noise: 2 µg\n" + truth;
}

std::string quick_night() {
  return replaced(example("quick-night.yaml"), "u: 0.15 µg", "u: 0.29 µg");
}

class HoursTable {
 public:
  HoursTable(std::string_view title, int runs, Fraction wanted) : runs_(runs), wanted_(wanted) {
    fmt::print("\n{:44}{:>14}{:>9}{:>8}{:>6}{:>16}{:>16}{:>7}{:>15}{:>14}\n", title, "hours",
               "counting", "waiting", "other", "expected error", "seen error", "FAIL",
               "at equal error", "fewer");
  }

  /// It is held against the hours of `usual`, if there are any.
  MeanAndError add(std::string_view name, const std::string& yaml, MeanAndError usual = {}) const {
    const HoursTrials found = try_hours(yaml, runs_, wanted_);
    fmt::print("{:44}{:>14}{:9.2f}{:8.2f}{:6.2f}{:>16}{:>16}{:5.1f} %{:>15}{:>14}\n", name,
               text_of(found.hours, 2), found.counting_hours, found.waiting_hours,
               found.hours.mean - found.counting_hours - found.waiting_hours,
               text_of(found.expected_error, 3), text_of(found.seen_error, 3), 100 * found.failed,
               text_of(found.equal_hours, 2), saving(found.equal_hours, usual));
    std::fflush(stdout);
    return found.equal_hours;
  }

  static std::string saving(MeanAndError own, MeanAndError usual) {
    if (usual.mean == 0) return "";
    const double ratio = own.mean / usual.mean;
    const double error =
        ratio * std::hypot(own.standard_error / own.mean, usual.standard_error / usual.mean);
    return text_of({100 * (1 - ratio), 100 * error}, 1) + " %";
  }

 private:
  static std::string text_of(MeanAndError value, int decimals) {
    return fmt::format("{0:.{2}f} ± {1:.{2}f}", value.mean, value.standard_error, decimals);
  }

  int runs_;
  Fraction wanted_;
};

void time_kilograms(int runs) {
  const HoursTable table("Three kilograms against one, settled", runs, error_of_the_night);
  const std::string pairs = lacking(example("night.yaml"), "start_delay|centring");
  const MeanAndError usual = table.add("All pairs, ABBA, 2 pre-cycles", with_noise(pairs));
  const MeanAndError bare =
      table.add("The same without pre-cycles", with_noise(lacking(pairs, "pre_cycles")), usual);
  table.add("The same to a target",
            with_noise(lacking(pairs, "pre_cycles|cycles") +
                       "target: {u: 0.29 µg, of: repeatability, within: 24 h}\n"),
            usual);
  const MeanAndError best =
      table.add("cycle: best", with_noise(lacking(quick_night(), "start_delay")), usual);
  fmt::print("Against the pairs without pre-cycles: {}\n", HoursTable::saving(best, bare));
}

void time_decade(int runs) {
  const HoursTable table("A decade, settled", runs, 1.6e-9 * units::one);
  const std::string pairs = example("target.yaml");
  const std::string fixed = lacking(pairs, "comparisons|unknowns|target");
  const MeanAndError usual = table.add(
      "NMi's ten comparisons, ABBA",
      with_noise(fixed + "cycles: 26\ndesign: NMi\nweights: [1000, 500, 200, 200*, 100, 100*]\n"));
  table.add("target.yaml: eight pairs to a target", with_noise(pairs), usual);
  table.add("cycle: best", with_noise(lacking(pairs, "comparisons|cycle") + "cycle: best\n"),
            usual);
}

void time_night(int runs) {
  const HoursTable table("The whole night", runs, error_of_the_night);
  MeanAndError usual_sum;
  MeanAndError own_sum;
  const auto add_to = [](MeanAndError& sum, MeanAndError one) {
    // The rows share their seeds, so their errors are added in full.
    sum = {sum.mean + one.mean, sum.standard_error + one.standard_error};
  };
  for (const int hours : {0, 1, 3}) {
    // 40 µg are down to 0.1 µg, a third of the error, after six time constants.
    const std::string truth =
        hours == 0 ? ""
                   : fmt::format("  warmth: {{T1: -40 µg}}\n  warmth_time: {} min\n", 10 * hours);
    const MeanAndError usual = table.add(fmt::format("night.yaml, {} h to settle", hours),
                                         with_noise(example("night.yaml"), truth));
    add_to(usual_sum, usual);
    add_to(own_sum, table.add("quick-night.yaml", with_noise(quick_night(), truth), usual));
  }
  fmt::print("On average: {:.2f} h against {:.2f} h, which is {} fewer\n", own_sum.mean / 3,
             usual_sum.mean / 3, HoursTable::saving(own_sum, usual_sum));
}

}  // namespace
}  // namespace borda::test

int main(int argc, char** argv) try {
  const int runs = argc > 1 ? std::stoi(argv[1]) : 200;
  const auto is_wanted = [&](std::string_view name) { return argc < 3 || argv[2] == name; };
  if (is_wanted("kilograms")) borda::test::time_kilograms(runs);
  if (is_wanted("decade")) borda::test::time_decade(runs);
  if (is_wanted("night")) borda::test::time_night(runs);
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 2;
}
