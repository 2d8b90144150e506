#include "core/oiml.h"

#include <cmath>
namespace borda {
namespace {

using units::g;
using units::kg;
using units::mg;

struct ErrorRow {
  Mass nominal;
  std::array<double, accuracy_class_names.size()> mg;  ///< 0 where the class has no such weight.
};

// Table 1.
constexpr std::array<ErrorRow, 30> permissible_errors{{
    {5000 * kg, {0, 0, 25000, 80000, 250000, 500000, 800000, 1600000, 2500000}},
    {2000 * kg, {0, 0, 10000, 30000, 100000, 200000, 300000, 600000, 1000000}},
    {1000 * kg, {0, 1600, 5000, 16000, 50000, 100000, 160000, 300000, 500000}},
    {500 * kg, {0, 800, 2500, 8000, 25000, 50000, 80000, 160000, 250000}},
    {200 * kg, {0, 300, 1000, 3000, 10000, 20000, 30000, 60000, 100000}},
    {100 * kg, {0, 160, 500, 1600, 5000, 10000, 16000, 30000, 50000}},
    {50 * kg, {25, 80, 250, 800, 2500, 5000, 8000, 16000, 25000}},
    {20 * kg, {10, 30, 100, 300, 1000, 0, 3000, 0, 10000}},
    {10 * kg, {5.0, 16, 50, 160, 500, 0, 1600, 0, 5000}},
    {5 * kg, {2.5, 8.0, 25, 80, 250, 0, 800, 0, 2500}},
    {2 * kg, {1.0, 3.0, 10, 30, 100, 0, 300, 0, 1000}},
    {1 * kg, {0.5, 1.6, 5.0, 16, 50, 0, 160, 0, 500}},
    {500 * g, {0.25, 0.8, 2.5, 8.0, 25, 0, 80, 0, 250}},
    {200 * g, {0.10, 0.3, 1.0, 3.0, 10, 0, 30, 0, 100}},
    {100 * g, {0.05, 0.16, 0.5, 1.6, 5.0, 0, 16, 0, 50}},
    {50 * g, {0.03, 0.10, 0.3, 1.0, 3.0, 0, 10, 0, 30}},
    {20 * g, {0.025, 0.08, 0.25, 0.8, 2.5, 0, 8.0, 0, 25}},
    {10 * g, {0.020, 0.06, 0.20, 0.6, 2.0, 0, 6.0, 0, 20}},
    {5 * g, {0.016, 0.05, 0.16, 0.5, 1.6, 0, 5.0, 0, 16}},
    {2 * g, {0.012, 0.04, 0.12, 0.4, 1.2, 0, 4.0, 0, 12}},
    {1 * g, {0.010, 0.03, 0.10, 0.3, 1.0, 0, 3.0, 0, 10}},
    {500 * mg, {0.008, 0.025, 0.08, 0.25, 0.8, 0, 2.5, 0, 0}},
    {200 * mg, {0.006, 0.020, 0.06, 0.20, 0.6, 0, 2.0, 0, 0}},
    {100 * mg, {0.005, 0.016, 0.05, 0.16, 0.5, 0, 1.6, 0, 0}},
    {50 * mg, {0.004, 0.012, 0.04, 0.12, 0.4, 0, 0, 0, 0}},
    {20 * mg, {0.003, 0.010, 0.03, 0.10, 0.3, 0, 0, 0, 0}},
    {10 * mg, {0.003, 0.008, 0.025, 0.08, 0.25, 0, 0, 0, 0}},
    {5 * mg, {0.003, 0.006, 0.020, 0.06, 0.20, 0, 0, 0, 0}},
    {2 * mg, {0.003, 0.006, 0.020, 0.06, 0.20, 0, 0, 0, 0}},
    {1 * mg, {0.003, 0.006, 0.020, 0.06, 0.20, 0, 0, 0, 0}},
}};

struct DensityRow {
  Mass nominal;
  /// Least and most for E1 to M2-3, in kg/m³; 0 where there is no limit.
  std::array<std::array<double, 2>, 8> kg_m3;
};

// Table 5. The first row holds from 100 g up.
constexpr std::array<DensityRow, 12> density_rows{{
    {100 * g,
     {{{7934, 8067}, {7810, 8210}, {7390, 8730}, {6400, 10700}, {4400}, {3000}, {2300}, {1500}}}},
    {50 * g, {{{7920, 8080}, {7740, 8280}, {7270, 8890}, {6000, 12000}, {4000}}}},
    {20 * g, {{{7840, 8170}, {7500, 8570}, {6600, 10100}, {4800, 24000}, {2600}}}},
    {10 * g, {{{7740, 8280}, {7270, 8890}, {6000, 12000}, {4000}, {2000}}}},
    {5 * g, {{{7620, 8420}, {6900, 9600}, {5300, 16000}, {3000}}}},
    {2 * g, {{{7270, 8890}, {6000, 12000}, {4000}, {2000}}}},
    {1 * g, {{{6900, 9600}, {5300, 16000}, {3000}}}},
    {500 * mg, {{{6300, 10900}, {4400}, {2200}}}},
    {200 * mg, {{{5300, 16000}, {3000}}}},
    {100 * mg, {{{4400}}}},
    {50 * mg, {{{3400}}}},
    {20 * mg, {{{2300}}}},
}};

}  // namespace

std::optional<Mass> maximum_permissible_error(AccuracyClass accuracy_class, Mass nominal) {
  for (const ErrorRow& row : permissible_errors) {
    const double error = row.mg.at(static_cast<std::size_t>(accuracy_class));
    if (abs(row.nominal - nominal) <= 1e-12 * nominal && error > 0) return error * mg;
  }
  return std::nullopt;
}

Mass typical_error(AccuracyClass accuracy_class, Mass nominal) {
  std::optional<Mass> smallest_above;
  for (const ErrorRow& row : permissible_errors) {
    const Mass error = row.mg.at(static_cast<std::size_t>(accuracy_class)) * mg;
    if (error == Mass{}) continue;
    if (row.nominal < nominal * (1 - 1e-12)) {
      return smallest_above.value_or(error * nominal.in(row.nominal));
    }
    smallest_above = error;
  }
  return smallest_above.value_or(Mass{});
}

ClimateLimits climate_limits(AccuracyClass accuracy_class) {
  // Table C.1, from E1 to M1: K in an hour, K in 12 hours, % in 4 hours.
  constexpr std::array<std::array<double, 3>, 5> changes{
      {{0.3, 0.5, 5}, {0.7, 1, 10}, {1.5, 2, 15}, {2, 3.5, 15}, {3, 5, 0}}};
  ClimateLimits limits;
  if (accuracy_class > AccuracyClass::m1) return limits;
  const auto [per_hour, per_12_hours, humidity] =
      changes.at(static_cast<std::size_t>(accuracy_class));
  limits.temperature_per_hour = per_hour * units::kelvin;
  limits.temperature_per_12_hours = per_12_hours * units::kelvin;
  if (accuracy_class <= AccuracyClass::e2) {
    limits.temperature = {18 * units::celsius, 27 * units::celsius};
  }
  if (accuracy_class <= AccuracyClass::f2) {
    limits.humidity = {40 * units::percent, 60 * units::percent};
    limits.humidity_per_4_hours = humidity * units::percent;
  }
  return limits;
}

std::optional<DensityLimits> density_limits(AccuracyClass accuracy_class, Mass nominal) {
  if (accuracy_class == AccuracyClass::m3) return std::nullopt;
  for (const DensityRow& row : density_rows) {
    if (nominal < row.nominal * (1 - 1e-12)) continue;
    const auto [low, high] = row.kg_m3.at(static_cast<std::size_t>(accuracy_class));
    if (low == 0) break;
    return DensityLimits{low * units::kg_m3,
                         high > 0 ? std::optional(high * units::kg_m3) : std::nullopt};
  }
  return std::nullopt;
}

int least_cycles(AccuracyClass accuracy_class, bool abba) {
  if (accuracy_class == AccuracyClass::e1) return abba ? 3 : 5;
  if (accuracy_class == AccuracyClass::e2) return abba ? 2 : 3;
  return accuracy_class == AccuracyClass::f1 && !abba ? 2 : 1;
}

Mass largest_expanded_u(Mass permissible_error) {
  const double third = permissible_error.in(units::mg) / 3 * (1 + 1e-9);
  const double scale = std::pow(10.0, 1 - std::floor(std::log10(third)));
  return std::floor(third * scale) / scale * units::mg;
}

Conformity conformity_of(Mass permissible_error, Mass conventional_correction, Mass expanded_u) {
  const Mass limit = permissible_error * (1 + 1e-9);  // Decimal figures that are equal must pass.
  const Mass error = abs(conventional_correction);
  return {permissible_error, expanded_u <= limit / 3, error <= limit - expanded_u, error <= limit,
          error > limit + expanded_u};
}

ClassDecision Conformity::decision() const {
  if (is_surely_outside) return ClassDecision::out_of_tolerance;
  if (!density_ok.value_or(true)) return ClassDecision::density_outside;
  if (!is_inside) return ClassDecision::just_outside;
  if (!uncertainty_ok) return ClassDecision::u_too_large;
  if (!error_ok) return ClassDecision::just_inside;
  return cycles_ok.value_or(true) ? ClassDecision::conforms : ClassDecision::too_few_cycles;
}

}  // namespace borda
