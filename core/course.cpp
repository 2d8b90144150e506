#include "core/course.h"

#include <algorithm>
#include <cmath>

#include "core/statistics.h"

namespace borda {
namespace {

struct CyclePoint {
  double reading;  ///< The number of its middle one.
  double difference_mg;
  double weight;
};

std::vector<CyclePoint> points_of(std::span<const Series> series, CyclePattern pattern,
                                  int drift_order, std::size_t pair) {
  std::vector<CyclePoint> points;
  double before = 0;
  for (const Series& one : series) {
    const auto length =
        pattern.is_one_series() ? static_cast<std::ptrdiff_t>(pattern.loads) + 1 : std::ssize(one);
    for (std::ptrdiff_t first = 0; first + length <= std::ssize(one); first += length) {
      const Series cycle(one.begin() + first, one.begin() + first + length);
      const Reduction found = reduce(std::span(&cycle, 1), pattern, drift_order);
      points.push_back({before + static_cast<double>(2 * first + length) / 2,
                        found.differences[pair].in(units::mg),
                        1 / found.variance_factors(pair, pair)});
    }
    before += static_cast<double>(one.size());
  }
  return points;
}

/// Weighted sums of the points' deviations from their mean difference.
struct Sums {
  double weight = 0;
  double squares_mg2 = 0;
  int dof = 0;
  double rounding_mg2 = 0;

  /// Of a change whose variance is that of unit weight over `information`.
  [[nodiscard]] Change change(double size_mg, double information) const {
    const double left = std::max(squares_mg2 - size_mg * size_mg * information, 0.0) / dof;
    const double u_mg = std::sqrt(left / information + rounding_mg2);
    return {size_mg * units::mg, size_mg / std::max(u_mg, 1e-9)};
  }
};

}  // namespace

bool Course::has_trend(double risk) const {
  return std::abs(trend.score) > student_factor(1 - risk, cycles - 2);
}

bool Course::has_step(double risk) const {
  return std::abs(step.score) > student_factor(1 - risk / (cycles - 3), cycles - 2);
}

Mass Course::settling_u(double risk) const {
  if (cycles < 8 || !has_trend(risk)) return {};
  const double by_chance = student_factor(1 - risk, cycles - 2) / trend.score;
  return abs(trend.size) * 60 / readings * std::sqrt(1 - by_chance * by_chance);
}

std::optional<Course> course_of(std::span<const Series> series, CyclePattern pattern,
                                int drift_order, std::size_t pair, Mass digit) {
  std::vector<CyclePoint> points = points_of(series, pattern, drift_order, pair);
  if (points.size() < 4) return std::nullopt;
  Course course{static_cast<int>(points.size())};
  for (const Series& one : series) course.readings += static_cast<int>(one.size());

  Sums sums{.dof = course.cycles - 2, .rounding_mg2 = std::pow(digit.in(units::mg), 2) / 3};
  for (const CyclePoint& point : points) sums.weight += point.weight;
  double middle = 0;
  double mean_mg = 0;
  for (const CyclePoint& point : points) {
    middle += point.weight / sums.weight * point.reading;
    mean_mg += point.weight / sums.weight * point.difference_mg;
  }
  double spread = 0;
  double products = 0;
  for (CyclePoint& point : points) {
    point.difference_mg -= mean_mg;
    const double along = (point.reading - middle) / course.readings;
    sums.squares_mg2 += point.weight * point.difference_mg * point.difference_mg;
    spread += point.weight * along * along;
    products += point.weight * along * point.difference_mg;
  }
  if (sums.squares_mg2 < 1e-18 * sums.weight) return std::nullopt;
  course.trend = sums.change(products / spread, spread);

  double early_weight = 0;
  double early_sum_mg = 0;
  for (std::size_t i = 0; i + 2 < points.size(); ++i) {
    early_weight += points[i].weight;
    early_sum_mg += points[i].weight * points[i].difference_mg;
    const double information = early_weight * (1 - early_weight / sums.weight);
    const Change step = sums.change(-early_sum_mg / information, information);
    if (i == 0 || std::abs(step.score) <= std::abs(course.step.score)) continue;
    course.step = step;
    course.step_after = (points[i].reading + points[i + 1].reading) / 2 / course.readings;
  }
  return course;
}

Mass last_digit_of(std::span<const Series> series) {
  std::vector<double> changes_mg;
  for (const Series& one : series) {
    for (const SeriesReading& reading : one) {
      const double change = (reading.indication - series.front().front().indication).in(units::mg);
      if (change != 0) changes_mg.push_back(change);
    }
  }
  for (int power = 6; power >= -7 && !changes_mg.empty(); --power) {
    const double digit = std::pow(10.0, power);
    // A thousandth of a digit is far above the rounding of a double.
    const auto is_multiple = [digit](double change) {
      return std::abs(change) > digit / 2 && std::abs(std::remainder(change, digit)) < 1e-3 * digit;
    };
    if (std::ranges::all_of(changes_mg, is_multiple)) return digit * units::mg;
  }
  return {};
}

}  // namespace borda
