// What must not matter to a result, on seeded random schemes.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>

#include "tests/support/calibrations.h"
#include "tests/support/schemes.h"

namespace borda::test {
namespace {

/// One random calibration of a decade, written out in a way that `style` picks.
std::string random_decade(std::uint64_t seed, std::uint64_t style) {
  std::mt19937_64 random(seed);
  std::mt19937_64 shuffling(style);
  const auto draw = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  const auto mass = [&](double mg) {
    const std::uint64_t unit = style == 0 ? 0 : shuffling() % 3;
    return fmt::format("{} {}", mg * std::array{1.0, 1e3, 1e-3}.at(unit),
                       std::array{"mg", "µg", "g"}.at(unit));
  };
  const std::map<std::string, double> grams{{"R", 100}, {"S", 100}, {"a", 50}, {"b", 20},
                                            {"c", 20},  {"d", 10},  {"e", 10}};
  std::vector<std::string> weights;
  for (const auto& [id, nominal] : grams) {
    const double volume = nominal / draw(7.8, 8.1);
    const double height = draw(0.2, 2);
    const double certified = 1000 * nominal + draw(-0.1, 0.1);
    weights.push_back(fmt::format(
        "    - {{id: {}, nominal: {}, volume: {{value: {}, u: 1 mm3}}, centre_height: {} cm,\n"
        "       expansion: {{value: 48e-6 /K, u: 2e-6 /K}}, {}: {{value: {}, u: 4 µg}}}}\n",
        id, mass(1000 * nominal),
        style % 2 == 0 ? fmt::format("{} cm3", volume) : fmt::format("{} mm3", 1000 * volume),
        height, id == "S" ? "conventional_mass" : "mass", mass(certified)));
  }
  const std::vector<std::pair<std::string, std::string>> sides{
      {"R", "S"}, {"R", "a, b, c, d"}, {"S", "a, b, c, e"}, {"a", "b, c, d"}, {"a", "b, c, e"},
      {"b", "c"}, {"b", "d, e"},       {"c", "d, e"},       {"d", "e"},       {"b, d", "c, e"}};
  std::vector<std::string> rows;
  for (const auto& [a, b] : sides) {
    const bool swap = style != 0 && shuffling() % 2 == 0;
    const double difference = draw(-0.1, 0.1);
    const double u = draw(0.0005, 0.003);
    const double celsius = draw(19, 22);
    const double pascal = draw(98000, 102000);
    rows.push_back(fmt::format(
        "  - {{a: [{}], b: [{}], positions: [{}], difference: {}, u: {}, dof: 5, air: "
        "{{temperature: {{value: {}, "
        "u: 0.02 K}}, pressure: {{value: {}, u: 5 Pa}}, humidity: {{value: 45 %, u: 1 %}}}}}}\n",
        swap ? b : a, swap ? a : b, swap ? "2, 1" : "1, 2", mass(swap ? -difference : difference),
        mass(u),
        style % 2 == 0 ? fmt::format("{} °C", celsius) : fmt::format("{} K", celsius + 273.15),
        style % 3 == 0 ? fmt::format("{} Pa", pascal) : fmt::format("{} hPa", pascal / 100)));
  }
  if (style != 0) {
    std::ranges::shuffle(weights, shuffling);
    std::ranges::shuffle(rows, shuffling);
  }
  return fmt::format(R"(lab:
  site: {{gravity_gradient: {{value: 0.3e-6 /m, u: 0.02e-6 /m}}, height_u: 1 mm, reference_correlation: 0.6}}
  comparators:
    c: {{resolution: 0.1 µg, sensitivity: {{value: 0.9998, u: 1e-4}}, process: {{between_sd: 0.3 µg}},
        position_corrections: [{{positions: [1, 2], correction: {{value: 2 µg, u: 0.5 µg}}}}]}}
  weights:
{}method: design
comparator: c
estimator: {}
references: [R, S]
checks: [e]
convection: 5e-9
extra_uncertainties: [{{name: magnetism, half_width: 1 µg}}]
comparisons:
{})",
                     fmt::join(weights, ""), seed % 2 == 0 ? "lagrange" : "gauss-markov",
                     fmt::join(rows, ""));
}

TEST(Properties, OrderSidesAndUnitsChangeNothing) {
  for (std::uint64_t seed = 1; seed <= 8; ++seed) {
    const Result plain = solved(random_decade(seed, 0));
    for (std::uint64_t style = 1; style <= 4; ++style) {
      const Result other = solved(random_decade(seed, 10 * seed + style));
      for (const WeightResult& one : plain.weights) {
        for (const auto kind : {&WeightResult::mass, &WeightResult::conventional}) {
          const Assessed& found = (weight_in(other, one.weight.id).*kind).value();
          EXPECT_NEAR(found.value.in(units::mg), (one.*kind)->value.in(units::mg), 1e-9);
          EXPECT_NEAR(found.u.in((one.*kind)->u), 1, 1e-8);
          EXPECT_NEAR(found.k, (one.*kind)->k, 1e-8);
        }
      }
    }
  }
}

TEST(Properties, BudgetsAddUpToTheCovariance) {
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    const Result result = solved(random_decade(seed, seed));
    for (std::size_t i = 0; i < result.weights.size(); ++i) {
      const WeightResult& one = result.weights[i];
      EXPECT_NEAR(std::sqrt(result.covariance_mg2(i, i)) / one.mass->u.in(units::mg), 1, 1e-12);
      for (const Assessed& value : {*one.mass, *one.conventional}) {
        double sum = 0;
        for (const BudgetLine& line : value.budget) sum += std::pow(line.u.in(value.u), 2);
        EXPECT_NEAR(sum, 1, 1e-12);
        EXPECT_GT(value.budget.size(), 8U);
      }
    }
  }
}

/// A sample of what `scripts/benchmark coverage` measures, which holds each kind to 94 to 97 %.
TEST(Properties, IntervalsCoverTheTruth) {
#ifdef __SANITIZE_ADDRESS__
  constexpr int count = 5;
#else
  constexpr int count = 100;
#endif
  const auto three_sd = [](double draws) { return 3 * std::sqrt(0.9545 * 0.0455 / draws); };
  const std::vector<Trial> trials = all_trials();
  Coverage mean;
  std::uint64_t seed = 100;
  for (const Trial& trial : trials) {
    const Coverage own = coverage_of(trial, count, ++seed);
    mean.propagated += own.propagated / static_cast<double>(trials.size());
    mean.reported += own.reported / static_cast<double>(trials.size());
  }
  const double tolerance = three_sd(count * static_cast<double>(trials.size()));
  EXPECT_NEAR(mean.propagated, 0.9545, tolerance);
  EXPECT_GT(mean.reported, 0.9545 - tolerance);
}

}  // namespace
}  // namespace borda::test
