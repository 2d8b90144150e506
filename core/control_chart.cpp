#include "core/control_chart.h"

#include <algorithm>
#include <cmath>

#include "core/statistics.h"

namespace borda {
namespace {

void add_drift(std::span<const DatedMass> values, ControlChart& chart) {
  constexpr double seconds_a_year = 365.25 * 86400;
  const auto count = static_cast<double>(values.size());
  const auto years = [&](const DatedMass& one) {
    return in_seconds(one.time - values.front().time) / seconds_a_year;
  };
  const auto [first, last] = std::ranges::minmax(values, {}, &DatedMass::time);
  // A line needs a third value for its scatter, and one day's values say nothing of a drift.
  if (values.size() < 3 || last.time - first.time < std::chrono::days(1)) return;
  double middle = 0;
  for (const DatedMass& one : values) middle += years(one) / count;
  double squares = 0;
  Mass products;
  for (const DatedMass& one : values) {
    squares += std::pow(years(one) - middle, 2);
    products += (years(one) - middle) * (one.value - chart.mean);
  }
  const Mass slope = products / squares;
  double residuals_mg2 = 0;
  for (const DatedMass& one : values)
    residuals_mg2 +=
        std::pow((one.value - chart.mean - (years(one) - middle) * slope).in(units::mg), 2);
  const Mass u = std::sqrt(residuals_mg2 / (count - 2) / squares) * units::mg;
  chart.drift_per_year = {slope, u};
  chart.drifts = abs(slope) > student_factor(0.95, count - 2) * u;
}

}  // namespace

ControlChart control_chart(std::span<const DatedMass> values) {
  std::vector<Mass> masses;
  for (const DatedMass& one : values) masses.push_back(one.value);
  const Sample all = describe_sample(masses);
  ControlChart chart{.mean = all.mean, .out_of_control = std::vector<bool>(values.size())};
  if (all.dof > 0) chart.sd = all.sd;
  add_drift(values, chart);
  // Each value is tested against the others, and three of those give two degrees of freedom.
  for (std::size_t i = 0; values.size() >= 4 && i < values.size(); ++i) {
    std::vector<Mass> others = masses;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
    const Sample rest = describe_sample(others);
    chart.out_of_control[i] =
        abs(masses[i] - rest.mean) >
        student_factor(0.9973, rest.dof) * std::sqrt(1 + 1.0 / (rest.dof + 1)) * rest.sd;
  }
  return chart;
}

}  // namespace borda
