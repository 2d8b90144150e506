#include "core/cycle.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/statistics.h"

namespace borda {
namespace {

using namespace std::chrono_literals;

double squared(double value) {
  return value * value;
}

/// The readings' times, scaled to run from -1 to 1 so that their powers stay well conditioned.
std::vector<double> scaled_times(const Series& series) {
  // A balance updates a few times a second, so a time stamp says no more than this.
  constexpr Duration even_within = 250ms;
  Duration shortest = Duration::max();
  Duration longest{};
  for (std::size_t i = 1; i < series.size(); ++i) {
    shortest = std::min(shortest, series[i].time - series[i - 1].time);
    longest = std::max(longest, series[i].time - series[i - 1].time);
  }
  const bool even = longest - shortest <= even_within;
  const double span = in_seconds(series.back().time - series.front().time);
  std::vector<double> times;
  for (std::size_t i = 0; i < series.size(); ++i) {
    const double share = even ? static_cast<double>(i) / static_cast<double>(series.size() - 1)
                              : in_seconds(series[i].time - series.front().time) / span;
    times.push_back(2 * share - 1);
  }
  return times;
}

Reduction fit(const Series& series, int drift_order) {
  const std::size_t loads = std::ranges::max(series, {}, &SeriesReading::load).load + 1;
  const std::size_t order = std::min(static_cast<std::size_t>(drift_order), series.size() - loads);
  const std::vector<double> times = scaled_times(series);

  // The unknowns are the differences of neighbouring loads, then the zero, then the drift.
  const std::size_t differences = loads - 1;
  linear::Matrix design(series.size(), loads + order);
  std::vector<double> observed;
  for (std::size_t row = 0; row < series.size(); ++row) {
    for (std::size_t step = 0; step < series[row].load; ++step) design(row, step) = -1;
    for (std::size_t power = 0; power <= order; ++power) {
      design(row, differences + power) = std::pow(times[row], static_cast<double>(power));
    }
    observed.push_back((series[row].indication - series.front().indication).in(units::mg));
  }
  const linear::Matrix estimator = linear::least_squares_estimator(design);
  const std::vector<double> estimate = linear::product(estimator, observed);
  const std::vector<double> fitted = linear::product(design, estimate);
  const linear::Matrix factors = linear::times_own_transpose(estimator);

  Reduction result{.variance_factors = {differences, differences}};
  for (std::size_t i = 0; i < differences; ++i) {
    result.differences.push_back(estimate[i] * units::mg);
    for (std::size_t j = 0; j < differences; ++j) result.variance_factors(i, j) = factors(i, j);
  }
  result.scatter.dof = static_cast<int>(design.rows() - design.columns());
  double squares = 0;
  for (std::size_t row = 0; row < series.size(); ++row) {
    squares += squared(observed[row] - fitted[row]);
  }
  if (result.scatter.dof > 0) {
    result.scatter.sd = std::sqrt(squares / result.scatter.dof) * units::mg;
  }
  return result;
}

/// Squares of deviations in mg², added up with their degrees of freedom.
struct SumOfSquares {
  double squares = 0;
  int dof = 0;

  void add(const Scatter& scatter) {
    squares += scatter.dof * squared(scatter.sd.in(units::mg));
    dof += scatter.dof;
  }
  [[nodiscard]] Scatter scatter() const {
    return {dof > 0 ? std::sqrt(squares / dof) * units::mg : Mass{}, dof};
  }
};

/// The weighted mean of several fits of two loads.
Reduction combine(const std::vector<Reduction>& fits) {
  double total_weight = 0;
  Mass mean;
  for (const Reduction& one : fits) total_weight += 1 / one.variance_factors(0, 0);
  for (const Reduction& one : fits) {
    mean += one.differences[0] / (one.variance_factors(0, 0) * total_weight);
  }
  SumOfSquares sum{.dof = static_cast<int>(fits.size()) - 1};
  for (const Reduction& one : fits) {
    sum.add(one.scatter);
    sum.squares += squared((one.differences[0] - mean).in(units::mg)) / one.variance_factors(0, 0);
  }
  Reduction result{{mean}, {1, 1}, sum.scatter()};
  result.variance_factors(0, 0) = 1 / total_weight;
  return result;
}

bool has_separate_cycles(CycleKind kind) {
  return kind == CycleKind::abba || kind == CycleKind::aba;
}

}  // namespace

std::string_view name_of(CycleKind kind) {
  switch (kind) {
    case CycleKind::abba:
      return "ABBA";
    case CycleKind::aba:
      return "ABA";
    case CycleKind::rtr:
      return "RTR";
    case CycleKind::circular:
      break;
  }
  return "circular";
}

std::vector<std::size_t> cycle_order(CycleKind kind, std::size_t load_count) {
  if (kind == CycleKind::abba) return {0, 1, 1, 0};
  if (kind != CycleKind::circular) return {0, 1, 0};
  std::vector<std::size_t> order(load_count);
  std::iota(order.begin(), order.end(), std::size_t{0});
  return order;
}

std::optional<std::vector<Series>> arrange_readings(std::span<const Mass> readings, CycleKind kind,
                                                    std::size_t load_count) {
  std::vector<std::size_t> order = cycle_order(kind, load_count);
  if (readings.size() < order.size()) return std::nullopt;
  const bool shares_readings = kind == CycleKind::rtr;
  if (shares_readings) order.pop_back();
  if (readings.size() % order.size() != (shares_readings ? 1 : 0)) return std::nullopt;

  std::vector<Series> series;
  for (std::size_t i = 0; i < readings.size(); ++i) {
    if (i == 0 || (has_separate_cycles(kind) && i % order.size() == 0)) series.emplace_back();
    series.back().push_back({order[i % order.size()], readings[i], std::chrono::seconds(i)});
  }
  return series;
}

Reduction reduce(std::span<const Series> series, CycleKind kind, int drift_order) {
  std::vector<Reduction> fits;
  for (const Series& one : series) {
    Reduction& latest = fits.emplace_back(fit(one, drift_order));
    if (has_separate_cycles(kind)) {
      // Each cycle counts as one observation, as in OIML R 111-1, C.6.1.
      latest.variance_factors(0, 0) = 1;
      latest.scatter = {};
    }
  }
  return fits.size() == 1 ? fits.front() : combine(fits);
}

std::vector<Scatter> pool(std::span<const Scatter> scatters) {
  std::vector<bool> apart(scatters.size());
  const auto pool_without = [&](std::size_t left_out) {
    SumOfSquares sum;
    for (std::size_t i = 0; i < scatters.size(); ++i) {
      if (i != left_out && !apart[i]) sum.add(scatters[i]);
    }
    return sum.scatter();
  };
  std::vector<std::size_t> largest_first(scatters.size());
  std::iota(largest_first.begin(), largest_first.end(), std::size_t{0});
  std::ranges::sort(largest_first, std::greater{}, [&](std::size_t i) { return scatters[i].sd; });
  for (const std::size_t i : largest_first) {
    const Scatter rest = pool_without(i);
    if (scatters[i].dof == 0 || rest.dof == 0) continue;
    const double limit = variance_ratio_limit(0.99, scatters[i].dof, rest.dof);
    if (scatters[i].sd <= std::sqrt(limit) * rest.sd) break;
    apart[i] = true;
  }
  const Scatter common = pool_without(scatters.size());
  std::vector<Scatter> pooled;
  for (std::size_t i = 0; i < scatters.size(); ++i)
    pooled.push_back(apart[i] ? scatters[i] : common);
  return pooled;
}

}  // namespace borda
