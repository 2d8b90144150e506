#include "core/load_table.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <utility>

#include "core/linear_algebra.h"

namespace borda {
namespace {

/// A table has a load at each tenth of the range.
constexpr int point_count = 10;

/// One bit for each auxiliary weight.
using Pick = unsigned;

struct Point {
  std::vector<Pick> candidates;
  std::vector<Pick> chosen;
};

/// Sums count in millionths of the range.
std::map<long, std::vector<Pick>> combinations_by_sum(const std::vector<double>& shares) {
  std::map<long, std::vector<Pick>> by_sum;
  for (Pick bits = 1; bits < 1U << shares.size(); ++bits) {
    double sum = 0;
    for (std::size_t i = 0; i < shares.size(); ++i) sum += (bits >> i & 1U) * shares[i];
    const long key = std::lround(sum * 1e6);
    if (key <= 1'000'000) by_sum[key].push_back(bits);
  }
  return by_sum;
}

/// For each tenth of the range the nearest sum, within half a step, that can be made often enough.
std::optional<std::vector<Point>> choose_points(const std::vector<double>& shares) {
  // Our choice, which bounds the search.
  constexpr std::size_t most_candidates = 24;
  const auto by_sum = combinations_by_sum(shares);
  std::vector<Point> points;
  for (int tenth = 1; tenth <= point_count; ++tenth) {
    const std::size_t needed = tenth == 1 ? 2 : 3;
    const std::vector<Pick>* best = nullptr;
    long nearest = tenth == point_count ? 1 : 50'000;
    for (const auto& [sum, combinations] : by_sum) {
      const long distance = std::abs(sum - tenth * 100'000L);
      if (combinations.size() < needed || distance >= nearest) continue;
      nearest = distance;
      best = &combinations;
    }
    if (best == nullptr) return std::nullopt;
    Point& point = points.emplace_back(Point{*best});
    std::ranges::stable_sort(point.candidates, {}, [](Pick bits) { return std::popcount(bits); });
    point.candidates.resize(std::min(point.candidates.size(), most_candidates));
    point.chosen = point.candidates;
    point.chosen.resize(needed);
  }
  return points;
}

/// How many weights break a rule, and then how many are handled. Less is better.
std::pair<int, int> flaws_of(const std::vector<Point>& points, std::size_t count, bool use_all) {
  // Only differences at one test point say anything of the weights; the last has the reference.
  linear::Matrix differences(3 * point_count, count);
  std::vector<int> uses(count);
  std::size_t row = 0;
  for (const Point& point : points) {
    const Pick base = &point == &points.back() ? 0 : point.chosen.front();
    for (const Pick bits : point.chosen) {
      for (std::size_t i = 0; i < count; ++i) {
        differences(row, i) = static_cast<double>(bits >> i & 1U) - (base >> i & 1U);
        uses[i] += static_cast<int>(bits >> i & 1U);
      }
      ++row;
    }
  }
  const linear::Factorised factorised(differences);
  std::pair flaws{static_cast<int>(factorised.null_space().columns()), 0};
  for (std::size_t i = 0; i < count; ++i) {
    if (uses[i] == 0 && !use_all) --flaws.first;
    if (uses[i] == 1) ++flaws.first;
    flaws.second += uses[i];
  }
  return flaws;
}

/// Exchanges one combination at a time while that helps. Says whether every rule is kept.
bool mend(std::vector<Point>& points, std::size_t count, bool use_all) {
  auto least = flaws_of(points, count, use_all);
  for (bool better = true; better && least.first > 0;) {
    better = false;
    for (Point& point : points) {
      for (Pick& slot : point.chosen) {
        for (const Pick other : point.candidates) {
          if (std::ranges::count(point.chosen, other) > 0) continue;
          const Pick before = std::exchange(slot, other);
          const auto flaws = flaws_of(points, count, use_all);
          better = better || flaws < least;
          if (flaws >= least) slot = before;
          least = std::min(least, flaws);
        }
      }
    }
  }
  return least.first == 0;
}

}  // namespace

std::optional<std::vector<Load>> make_load_table(std::span<const Weight> weights,
                                                 WeightIndex reference,
                                                 std::span<const WeightIndex> auxiliaries,
                                                 bool use_all) {
  if (auxiliaries.empty() || auxiliaries.size() > most_auxiliaries) return std::nullopt;
  std::vector<double> shares;
  for (const WeightIndex index : auxiliaries)
    shares.push_back(weights[index].nominal.in(weights[reference].nominal));
  auto points = choose_points(shares);
  if (!points || !mend(*points, shares.size(), use_all)) return std::nullopt;

  std::vector<Load> table{{{reference}}};
  for (const Point& point : *points) {
    for (const Pick bits : point.chosen) {
      Load& load = table.emplace_back();
      for (std::size_t i = 0; i < auxiliaries.size(); ++i) {
        if ((bits >> i & 1U) != 0) load.weights.push_back(auxiliaries[i]);
      }
    }
  }
  table.push_back({{reference}});
  return table;
}

std::vector<Mass> lacking_weights(std::vector<Weight> weights, WeightIndex reference,
                                  std::vector<WeightIndex> auxiliaries, bool use_all) {
  // Weights come as 1, 2 and 5 times a power of ten.
  const Mass range = weights[reference].nominal;
  std::vector<Mass> usual;
  const double decade = std::pow(10.0, std::floor(std::log10(range.in(units::mg)) + 1e-9));
  for (const double factor : {5.0, 2.0, 1.0, 0.5, 0.2, 0.1, 0.05}) {
    const Mass nominal = factor * decade * units::mg;
    // From a twentieth of the range, which is half a step, up to but not including the range.
    if (nominal < 0.99 * range && nominal > 0.049 * range) usual.push_back(nominal);
  }
  for (std::size_t count = 1, choices = usual.size(); count <= 3;
       ++count, choices *= usual.size()) {
    auxiliaries.push_back(weights.size());
    weights.emplace_back();
    for (std::size_t choice = 0; choice < choices; ++choice) {
      std::vector<Mass> added;
      for (std::size_t i = 0, rest = choice; i < count; ++i, rest /= usual.size()) {
        weights[weights.size() - 1 - i].nominal = added.emplace_back(usual[rest % usual.size()]);
      }
      if (std::ranges::is_sorted(added) &&
          make_load_table(weights, reference, auxiliaries, use_all))
        return added;
    }
  }
  return {};
}

}  // namespace borda
