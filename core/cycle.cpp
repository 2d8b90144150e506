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

Reduction fit(const Series& series, CyclePattern pattern, int drift_order) {
  const std::size_t differences = pattern.loads - 1;
  const bool deflected = std::ranges::any_of(
      series, [](const SeriesReading& reading) { return reading.side.with_sensitivity_weight; });
  // The unknowns are the differences, then any deflection, then the zero and the drift.
  const std::size_t zero = differences + (deflected ? 1 : 0);
  const std::size_t order =
      std::min(static_cast<std::size_t>(drift_order), series.size() - zero - 1);
  const std::vector<double> times = scaled_times(series);

  linear::Matrix design(series.size(), zero + 1 + order);
  std::vector<double> observed;
  for (std::size_t row = 0; row < series.size(); ++row) {
    const Side side = series[row].side;
    for (std::size_t load = side.load; load > 0; load = pattern.pair(load - 1).first) {
      design(row, load - 1) = -1;
    }
    if (side.with_sensitivity_weight) design(row, differences) = 1;
    for (std::size_t power = 0; power <= order; ++power) {
      design(row, zero + power) = std::pow(times[row], static_cast<double>(power));
    }
    observed.push_back((series[row].indication - series.front().indication).in(units::mg));
  }

  const linear::Factorised factorised(design);
  if (!factorised.determines_all())
    throw linear::Singular(
        "the readings are too few to separate the drift from the differences of the loads");
  const linear::Matrix estimator = factorised.least_squares_estimator();
  const std::vector<double> estimate = linear::product(estimator, observed);
  const std::vector<double> fitted = linear::product(design, estimate);
  const linear::Matrix factors = linear::times_own_transpose(estimator);

  Reduction result{.variance_factors = {differences, differences}};
  if (deflected) result.deflection = estimate[differences] * units::mg;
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

/// The weighted mean of several fits.
Reduction combine(const std::vector<Reduction>& fits) {
  const std::size_t size = fits.front().differences.size();
  const auto in_mg = [](const std::vector<Mass>& masses) {
    std::vector<double> values;
    for (const Mass mass : masses) values.push_back(mass.in(units::mg));
    return values;
  };
  std::vector<linear::Matrix> weights;
  linear::Matrix total(size, size);
  std::vector<double> weighted_sum(size);
  for (const Reduction& one : fits) {
    const linear::Matrix& weight =
        weights.emplace_back(inverse_of_covariance(one.variance_factors));
    const std::vector<double> weighted = linear::product(weight, in_mg(one.differences));
    for (std::size_t i = 0; i < size; ++i) {
      weighted_sum[i] += weighted[i];
      for (std::size_t j = 0; j < size; ++j) total(i, j) += weight(i, j);
    }
  }
  Reduction result{.variance_factors = inverse_of_covariance(total)};
  const std::vector<double> mean = linear::product(result.variance_factors, weighted_sum);
  for (const double value : mean) result.differences.push_back(value * units::mg);

  SumOfSquares sum{.dof = static_cast<int>((fits.size() - 1) * size)};
  for (std::size_t k = 0; k < fits.size(); ++k) {
    std::vector<double> off = in_mg(fits[k].differences);
    for (std::size_t i = 0; i < size; ++i) off[i] -= mean[i];
    const std::vector<double> weighted = linear::product(weights[k], off);
    sum.squares += std::inner_product(off.begin(), off.end(), weighted.begin(), 0.0);
    sum.add(fits[k].scatter);
    result.deflection += fits[k].deflection / static_cast<double>(fits.size());
  }
  result.scatter = sum.scatter();
  return result;
}

}  // namespace

std::string name_of(Side side) {
  return static_cast<char>('A' + side.load) + std::string(side.with_sensitivity_weight ? "+" : "");
}

Side side_named(std::string_view name) {
  return {name.empty() ? 0 : static_cast<std::size_t>(name[0] - 'A'), name.ends_with('+')};
}

std::string CyclePattern::name() const {
  if (kind == CycleKind::one_to_many) return "AB1...BnA";
  if (kind == CycleKind::double_substitution) return "double substitution";
  if (is_one_series()) return kind == CycleKind::rtr ? "RTR" : "circular";
  std::string letters;
  for (const Side side : order()) letters += name_of(side);
  return letters;
}

std::vector<Side> CyclePattern::order() const {
  if (kind == CycleKind::abba || kind == CycleKind::double_substitution) {
    const bool added = kind == CycleKind::double_substitution;
    return {{0}, {1}, {1, added}, {0, added}};
  }
  std::vector<Side> sides;
  for (std::size_t i = 0; i <= turns * loads; ++i) sides.push_back({i % loads});
  return sides;
}

std::optional<CyclePattern> cycle_spelled(std::string_view letters) {
  if (letters == CyclePattern{}.name()) return CyclePattern{};
  const std::size_t loads = letters.find('A', 1);
  if (loads < 2 || loads > 26) return std::nullopt;
  const CyclePattern rounds{CycleKind::aba, loads, (letters.size() - 1) / loads};
  return letters == rounds.name() ? std::optional(rounds) : std::nullopt;
}

std::optional<std::vector<Series>> arrange_readings(std::span<const Mass> readings,
                                                    CyclePattern pattern) {
  std::vector<Side> order = pattern.order();
  if (readings.size() < order.size()) return std::nullopt;
  if (pattern.is_one_series()) order.pop_back();
  const std::size_t left_over = readings.size() % order.size();
  const bool whole =
      left_over == 0 ? pattern.kind != CycleKind::rtr : left_over == 1 && pattern.is_one_series();
  if (!whole) return std::nullopt;

  std::vector<Series> series;
  for (std::size_t i = 0; i < readings.size(); ++i) {
    if (i == 0 || (!pattern.is_one_series() && i % order.size() == 0)) series.emplace_back();
    series.back().push_back({order[i % order.size()], readings[i], std::chrono::seconds(i)});
  }
  return series;
}

Reduction reduce(std::span<const Series> series, CyclePattern pattern, int drift_order) {
  std::vector<Reduction> fits;
  for (const Series& one : series) {
    Reduction& latest = fits.emplace_back(fit(one, pattern, drift_order));
    if (!pattern.counts_cycles()) continue;
    linear::Matrix& factors = latest.variance_factors;
    const double first = factors(0, 0);
    for (std::size_t i = 0; i < factors.rows(); ++i) {
      for (std::size_t j = 0; j < factors.rows(); ++j) factors(i, j) /= first;
    }
    latest.scatter = {};
  }
  return fits.size() == 1 ? fits.front() : combine(fits);
}

Scatter misfit_of(const Series& cycle, CyclePattern pattern) {
  const Reduction found = fit(cycle, pattern, 1);
  return {found.u_factor(0) * found.scatter.sd, found.scatter.dof};
}

std::vector<Mass> differences_from_a(const Series& series) {
  std::size_t loads = 0;
  for (const SeriesReading& reading : series) loads = std::max(loads, reading.side.load + 1);
  return fit(series, {CycleKind::one_to_many, loads}, 1).differences;
}

std::vector<PooledScatter> pool(std::span<const Scatter> scatters) {
  std::vector<PooledScatter> pooled(scatters.size());
  const auto variance = [&](std::size_t i) { return squared(scatters[i].sd.in(units::mg)); };
  // Its variance and its degrees of freedom.
  const auto pool_without = [&](std::size_t left_out) {
    double squares = 0;
    double dof = 0;
    for (std::size_t i = 0; i < scatters.size(); ++i) {
      const double counted = i == left_out ? 0 : (1 - pooled[i].apart) * scatters[i].dof;
      squares += counted * variance(i);
      dof += counted;
    }
    return std::pair(dof > 0 ? squares / dof : 0, dof);
  };
  std::vector<std::size_t> largest_first(scatters.size());
  std::iota(largest_first.begin(), largest_first.end(), std::size_t{0});
  std::ranges::sort(largest_first, std::greater{}, variance);
  double most_apart = 1;
  for (const std::size_t i : largest_first) {
    const std::pair<double, double> rest = pool_without(i);
    if (scatters[i].dof == 0 || rest.second < 1) continue;
    const auto limit = [&](double risk) {
      return variance_ratio_limit(1 - risk / static_cast<double>(scatters.size()), scatters[i].dof,
                                  rest.second);
    };
    if (most_apart == 0 || variance(i) <= limit(0.02) * rest.first) break;
    most_apart = pooled[i].apart =
        std::min(most_apart, ramp(variance(i) / rest.first, limit(0.02), limit(0.005)));
  }
  const auto [common, dof] = pool_without(scatters.size());
  for (std::size_t i = 0; i < scatters.size(); ++i) {
    pooled[i].sd = std::sqrt(std::lerp(common, variance(i), pooled[i].apart)) * units::mg;
    pooled[i].dof = std::lerp(dof, scatters[i].dof, pooled[i].apart);
  }
  return pooled;
}

std::vector<Mass> without_chance(std::span<const PooledScatter> scatters) {
  const auto count = static_cast<double>(scatters.size());
  const auto logarithm = [](const PooledScatter& one) { return std::log(one.sd.in(units::mg)); };
  const auto by_chance = [](const PooledScatter& one) {  // The variance of that logarithm.
    return (1 + 1 / one.dof) / (2 * one.dof);
  };
  double mean = 0;
  for (const PooledScatter& one : scatters) mean += logarithm(one) / count;
  double real = 0;
  for (const PooledScatter& one : scatters)
    real += (squared(logarithm(one) - mean) - by_chance(one)) / count;
  real = std::max(real, 0.0);
  std::vector<Mass> sds;
  for (const PooledScatter& one : scatters)
    sds.push_back(std::exp(std::lerp(mean, logarithm(one), real / (real + by_chance(one)))) *
                  units::mg);
  return sds;
}

}  // namespace borda
