#include "tests/support/calibrations.h"

#include <fmt/format.h>

#include <random>

#include "tests/support/schemes.h"

namespace borda::test {
namespace {

// In mg, cm, cm³, kg/m³ and K. The uncertainties are chosen to matter about equally.
constexpr std::array weight_ids{"R1", "R2", "X", "Y"};
constexpr std::array stated_volumes{124.8, 125.3, 135.0, 118.0};
constexpr std::array stated_heights{2.0, 2.0, 6.0, 3.0};
constexpr double reading_sd = 0.004;

class Calibration {
 public:
  Calibration(const Trial& trial, std::mt19937_64& random) : trial_(trial), random_(random) {
    const double shared = error(0.002 * std::sqrt(0.5));
    for (std::size_t i = 0; i < weight_ids.size(); ++i) {
      const double of_certificate = shared + error(0.002 * std::sqrt(0.5));
      masses_.push_back(i < 2 ? 0.3 + of_certificate : 5 * normal());
      volumes_.push_back(stated_volumes.at(i) + error(0.001));
      expansions_.push_back(48e-6 + error(2e-6));
      that_day_.push_back(error(0.001) + error(0.001));  // Between runs, and convection.
    }
    climate_error_ = {error(0.03) * units::kelvin, error(8) * units::pa,
                      error(0.8) * units::percent, error(50) * units::ppm};
    formula_ = 1 + error(2.2e-5);
    gradient_ = 0.3e-8 + error(0.03e-8);
    sensitivity_ = 1.0002 + error(1e-4);
    small_weight_ = 20 + error(0.002);
  }

  [[nodiscard]] double truth_of_x() { return masses_[2] + error(0.001); }  // With the process term.

  [[nodiscard]] std::string scheme() {
    std::string yaml =
        lab() +
        fmt::format(
            "method: design\ncomparator: c\nestimator: {}\ncycle: {}\nsensitivity_weight: s\n"
            "references: [{}]\n{}comparisons:\n",
            trial_.estimator, trial_.cycle, trial_.all_sources ? "R1, R2" : "R1",
            trial_.all_sources ? "convection: 1e-9\nprocess_u: 1 µg\n" : "");
    using Loads = std::vector<std::vector<std::size_t>>;
    Loads weighings{{0, 2}, {2, 3}, {3, 0}};
    if (trial_.all_sources) weighings.insert(weighings.end(), {{1, 2}, {1, 3}, {0, 1}});
    if (trial_.cycle == "circular" || trial_.cycle == "AB1...BnA") {
      weighings = trial_.all_sources ? Loads{{0, 1, 2, 3}, {1, 3, 0, 2}} : Loads{{0, 2, 3}};
    }
    for (const std::vector<std::size_t>& loads : weighings) yaml += weighing(loads);
    return yaml;
  }

 private:
  double normal() { return std::normal_distribution<double>()(random_); }
  double error(double u) { return trial_.all_sources ? u * normal() : 0; }
  [[nodiscard]] std::string stated(const std::string& value, const char* u) const {
    return trial_.all_sources ? fmt::format("{{value: {}, u: {}}}", value, u) : value;
  }

  [[nodiscard]] std::string lab() const {
    std::string yaml = fmt::format(
        "lab:\n  site: {{gravity_gradient: {}, reference_correlation: 0.5}}\n"
        "  comparators:\n    c: {{sensitivity: {}{}}}\n  weights:\n"
        "    - {{id: s, nominal: 20 mg, mass: {}, volume: 0.0025 cm3}}\n",
        stated("0.3e-6 /m", "0.03e-6 /m"), stated("1.0002", "1e-4"),
        trial_.all_sources ? ", eccentricity_u: 1 µg, process: {between_sd: 1 µg}" : "",
        stated("20 mg", "2 µg"));
    for (std::size_t i = 0; i < weight_ids.size(); ++i) {
      yaml += fmt::format(
          "    - {{id: {}, nominal: 1 kg, volume: {}, expansion: {}, centre_height: {} cm{}}}\n",
          weight_ids.at(i), stated(fmt::format("{} cm3", stated_volumes.at(i)), "0.001 cm3"),
          stated("48e-6 /K", "2e-6 /K"), stated_heights.at(i),
          i < 2 ? ", mass: " + stated("1 kg + 0.3 mg", "2 µg") : "");
    }
    return yaml;
  }

  /// Indices into the loads; 10 more where the sensitivity weight is added.
  [[nodiscard]] std::vector<std::size_t> sequence(std::size_t loads) const {
    std::vector<std::size_t> cycle{0, 1, 1, 0};
    if (trial_.cycle == "ABA") cycle = {0, 1, 0};
    if (trial_.cycle == "ABABA") cycle = {0, 1, 0, 1, 0};
    if (trial_.cycle == "double-substitution") cycle = {0, 1, 11, 10};
    if (trial_.cycle == "RTR" || loads > 2) {
      cycle.resize(loads);
      std::iota(cycle.begin(), cycle.end(), std::size_t{0});
    }
    if (trial_.cycle == "AB1...BnA") cycle.push_back(0);
    std::vector<std::size_t> all;
    for (int i = 0; i < 3; ++i) all.insert(all.end(), cycle.begin(), cycle.end());
    if (trial_.cycle == "RTR") all.push_back(0);
    return all;
  }

  std::string weighing(const std::vector<std::size_t>& loads) {
    const Climate shown{(22 + 0.3 * normal()) * units::celsius,
                        (100000 + 500 * normal()) * units::pa, 50 * units::percent};
    const Climate real{shown.temperature + climate_error_.temperature,
                       shown.pressure + climate_error_.pressure,
                       shown.humidity + climate_error_.humidity, shown.co2 + climate_error_.co2};
    const double air = formula_ * air_density(real).in(units::kg_m3);

    // Each of the weighing's differences has an eccentricity error of its own.
    std::vector<double> forces;
    double off_centre = 0;
    std::string names;
    for (const std::size_t i : loads) {
      off_centre =
          (trial_.cycle == "circular" ? off_centre : 0) + (forces.empty() ? 0 : error(0.001));
      const double volume =
          volumes_[i] * (1 + expansions_[i] * (real.temperature.in(units::celsius)-20));
      forces.push_back(masses_[i] + that_day_[i] + off_centre - air * volume -
                       1e6 * gradient_ * stated_heights.at(i));
      names += fmt::format("{}[{}]", names.empty() ? "" : ", ", weight_ids.at(i));
    }
    std::vector<double> readings;
    double zero = 100 * normal();
    const double drift = 0.02 * normal();
    for (const std::size_t side : sequence(loads.size())) {
      const double added = side >= 10 ? small_weight_ - air * 0.0025 : 0;
      readings.push_back((forces[side % 10] + added) / sensitivity_ + (zero += drift) +
                         reading_sd * normal());
    }
    const std::string typed =
        trial_.all_sources
            ? fmt::format(
                  "temperature: {}, pressure: {}, humidity: {}, co2: {}",
                  stated(fmt::format("{} °C", shown.temperature.in(units::celsius)), "0.03 K"),
                  stated(fmt::format("{} Pa", shown.pressure.in(units::pa)), "8 Pa"),
                  stated("50 %", "0.8 %"), stated("400 ppm", "50 ppm"))
            : fmt::format("temperature: {} °C, density: {} kg/m3",
                          real.temperature.in(units::celsius), air);
    return fmt::format("  - {{loads: [{}], unit: mg, readings: [{}], air: {{{}}}}}\n", names,
                       fmt::join(readings, ", "), typed);
  }

  const Trial& trial_;
  std::mt19937_64& random_;
  std::vector<double> masses_;
  std::vector<double> volumes_;
  std::vector<double> expansions_;
  std::vector<double> that_day_;
  Climate climate_error_;
  double formula_;
  double gradient_;
  double sensitivity_;
  double small_weight_;
};

}  // namespace

std::vector<Trial> all_trials() {
  std::vector<Trial> trials;
  for (const char* cycle :
       {"ABBA", "ABA", "ABABA", "AB1...BnA", "RTR", "circular", "double-substitution"}) {
    for (const bool all_sources : {true, false}) {
      for (const char* estimator : {"gauss-markov", "lagrange"})
        trials.push_back({cycle, estimator, all_sources});
    }
  }
  return trials;
}

Coverage coverage_of(const Trial& trial, int count, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  Coverage coverage;
  for (int i = 0; i < count; ++i) {
    Calibration calibration(trial, random);
    const Result result = solved(calibration.scheme());
    const Mass truth = calibration.truth_of_x() * units::mg;
    const auto share = [&](const Assessed& found) {
      return abs(found.value - truth) <= found.expanded_u() ? 1.0 / count : 0;
    };
    coverage.reported += share(weight_in(result, "X").mass.value());
    Problem stated = std::get<DesignResult>(result.method).problem;
    for (Observation& one : stated.observations) one.found.clear();
    const auto x = std::ranges::find(stated.weights, "X", &Weight::id) - stated.weights.begin();
    coverage.propagated += share(solve(stated).weights[x].mass_correction);
  }
  return coverage;
}

}  // namespace borda::test
