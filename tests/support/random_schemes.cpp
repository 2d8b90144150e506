#include "tests/support/random_schemes.h"

#include <fmt/format.h>

#include <array>
#include <cmath>

namespace borda::test {
namespace {

struct Draws {
  std::mt19937_64& random;

  double between(double low, double high) {
    return std::uniform_real_distribution<double>(low, high)(random);
  }
  int from(int low, int high) { return std::uniform_int_distribution<int>(low, high)(random); }
  bool once_in(int times) { return from(1, times) == 1; }
};

std::string instruments(Draws& draw, double digit_ug, int positions, bool two_stations) {
  constexpr std::array drivers{"mt-sics", "mt-sics", "mettler-at", "sartorius-sbi", "radwag"};
  const std::string driver = drivers.at(static_cast<std::size_t>(draw.from(0, 4)));
  constexpr const char* certificates =
      "interval: 60 s, temperature: {correction: -0.1 K, u: 0.02 K}, "
      "pressure: {correction: 30 Pa, u: 5 Pa}, humidity: {correction: 1 %, u: 0.5 %}";
  return fmt::format(
      R"(lab:
  comparators:
    ax: {{driver: {}, port: /dev/balance, capacity: 1011 g, resolution: {} µg}}
  exchangers:
    table: {{{}, positions: {}}}
  pressure_controllers:
    pace: {{driver: druck-pace, port: "tcp://pace.example:5025", limits: [600 hPa, 1100 hPa], slew_per_minute: 20 hPa}}
  climate_stations:
    ptu: {{driver: vaisala, port: /dev/station, {}}}
{})",
      driver, digit_ug,
      driver == "mt-sics" ? "driver: mettler-handler, via: ax"
                          : "driver: msl-linear, port: /dev/changer",
      positions, certificates,
      two_stations
          ? fmt::format("    ptu2: {{driver: vaisala, port: /dev/station2, {}}}\n", certificates)
          : "");
}

constexpr std::array names{"R", "X", "Y", "Z"};

std::string weights(Draws& draw, std::size_t count, bool volumes_known) {
  std::string text =
      "  weights:\n    - {id: R, nominal: 1 kg, volume: 125.4 cm3, mass: {value: 1 kg + 0.3 mg, u: "
      "0.02 mg}}\n";
  for (std::size_t i = 1; i < count; ++i) {
    text += fmt::format(
        "    - {{id: {}, nominal: 1 kg{}}}\n", names.at(i),
        volumes_known ? fmt::format(", volume: {:.3f} cm3", draw.between(124, 128)) : "");
  }
  return text;
}

/// The variance of a difference from that many cycles, over that of one reading.
double variance_factor(const std::string& cycle, int cycles) {
  if (cycle == "ABBA") return 1.0 / cycles;  // (A − B − B + A)/2
  if (cycle == "ABA") return 1.5 / cycles;   // (A + A)/2 − B
  // One series of n readings of B between n + 1 of A. With several loads, those that are not in
  // the middle of a round share a little of the drift's error.
  return (cycle == "RTR" ? 1 : 1.1) * (1.0 / cycles + 1.0 / (cycles + 1));
}

}  // namespace

RandomScheme random_scheme(std::mt19937_64& random) {
  Draws draw{random};
  constexpr std::array kinds{"ABBA", "ABBA", "ABA", "RTR", "circular", "by hand", "aerostatic"};
  const std::string kind = kinds.at(static_cast<std::size_t>(draw.from(0, 6)));
  const bool aerostatic = kind == "aerostatic";
  const std::string cycle = kind == "by hand" ? "ABBA" : aerostatic ? "RTR" : kind;
  const int cycles = draw.from(3, 10);
  const auto count =
      static_cast<std::size_t>(aerostatic ? 2 : draw.from(kind == "circular" ? 3 : 2, 4));
  const bool coarse = !aerostatic && draw.once_in(10);
  const double digit_ug = coarse ? 100 : 1;
  const double noise_ug =
      coarse ? (draw.once_in(2) ? 5 : 100) : std::pow(10.0, draw.between(-0.2, 1));
  const bool steady = noise_ug < digit_ug / 2;
  const bool two_stations = draw.once_in(2);

  std::string yaml =
      instruments(draw, digit_ug, static_cast<int>(count), two_stations) +
      weights(draw, count, !aerostatic) +
      fmt::format(
          "method: {}\ncomparator: ax\nclimate: [ptu{}]\nreferences: [R]\ncycle: {}\n"
          "cycles: {}\nsettle: 30 s\n",
          aerostatic ? "aerostatic" : "design", two_stations ? ", ptu2" : "", cycle, cycles);
  std::string loading;
  std::string pairs;
  for (std::size_t a = 0; a < count; ++a) {
    loading += fmt::format("{}{}: [{}]", a == 0 ? "" : ", ", a + 1, names.at(a));
    for (std::size_t b = a + 1; b < count; ++b)
      pairs += fmt::format("  - {{a: [{}], b: [{}]}}\n", names.at(a), names.at(b));
  }
  if (kind != "by hand") yaml += "exchanger: table\nloading: {" + loading + "}\n";
  if (kind == "circular")
    pairs =
        fmt::format("  - {{loads: [{}]}}\n", fmt::join(names.begin(), names.begin() + count, ", "));
  yaml += "comparisons:\n" + pairs;

  std::string truth =
      fmt::format("simulation:\n  seed: {}\n  noise: {:.3f} µg\n  drift_per_hour: {:.0f} µg\n",
                  draw.from(1, 1'000'000'000), noise_ug, draw.between(-100, 100));
  if (kind != "by hand" && draw.once_in(3)) {  // It has cooled by the time that it is weighed.
    yaml += "start_delay: 3 h\n";
    truth +=
        fmt::format("  warmth: {{X: {:.0f} µg}}\n  warmth_time: 20 min\n", draw.between(-300, 100));
  }

  // All pairs of k weights give each against the reference with 2/k of one comparison's variance.
  double factor =
      variance_factor(cycle, cycles) * (kind == "circular" ? 1 : 2.0 / static_cast<double>(count));
  if (aerostatic) {
    yaml +=
        "pressure: {controller: pace, targets: [1000 hPa, 900 hPa, 800 hPa, 700 hPa], "
        "settle: 10 min}\n";
    truth += fmt::format("  volumes: {{X: {:.3f} cm3}}\n", draw.between(124, 128));
    factor *= 1.0 / 4 + 850.0 * 850.0 / 50'000;  // The intercept of a line: 1/n + mean²/Sxx.
  }
  const double reading_ug = std::hypot(noise_ug, steady ? 0 : digit_ug / std::sqrt(12));
  return {kind, yaml + truth, reading_ug * std::sqrt(factor) * units::ug,
          steady ? digit_ug * units::ug : Mass{}};
}

}  // namespace borda::test
