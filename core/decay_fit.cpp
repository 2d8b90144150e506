#include "core/decay_fit.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>

#include "core/linear_algebra.h"

namespace borda {
namespace {

/// Each load has three unknowns: its mass, its amplitude and its error of volume.
constexpr std::size_t decay_terms = 3;
/// Only differences are seen, so this holds the sums of the masses and of the amplitudes.
constexpr double trace_of_prior = 1e-9;
using DecayTerms = std::array<double, decay_terms>;

/// Values of some loads from a zero of their own: the mean of a series, or a look's distance from
/// that mean.
struct DecayRow {
  struct Item {
    std::size_t load;
    double value_mg;
    double weight;
  };
  std::vector<Item> items;
  DecayTerms terms{};

  [[nodiscard]] double weight() const {
    double sum = 0;
    for (const Item& one : items) sum += one.weight;
    return sum;
  }
};

class DecayEquations {
 public:
  /// `volume_scales` turn each load's third unknown into one of variance 1.
  explicit DecayEquations(std::vector<double> volume_scales)
      : scales_(std::move(volume_scales)),
        normal_(decay_terms * scales_.size(), decay_terms * scales_.size()),
        right_(normal_.rows()) {
    for (std::size_t i = 0; i < right_.size(); ++i)
      normal_(i, i) = i % decay_terms == decay_terms - 1 ? 1 : trace_of_prior;
  }

  void add(const DecayRow& row) {
    const double total = row.weight();
    for (const DecayRow::Item& one : row.items) {
      for (const DecayRow::Item& other : row.items) {
        const double weight = one.weight * ((&one == &other ? 1 : 0) - other.weight / total);
        for (std::size_t i = 0; i < decay_terms; ++i) {
          const double own = weight * factor(row, one.load, i);
          right_[decay_terms * one.load + i] += own * other.value_mg;
          for (std::size_t j = 0; j < decay_terms; ++j)
            normal_(decay_terms * one.load + i, decay_terms * other.load + j) +=
                own * factor(row, other.load, j);
        }
      }
    }
  }

  [[nodiscard]] std::vector<double> solve() const {
    return linear::product(linear::inverse_of_covariance(normal_), right_);
  }

  /// Of all rows so far, and of the priors. `start_mg2` is what they give without any solution.
  [[nodiscard]] double misfit_mg2(double start_mg2, std::span<const double> solution) const {
    const std::vector<double> pulled = linear::product(normal_, solution);
    for (std::size_t i = 0; i < solution.size(); ++i) {
      const double prior = i % decay_terms == decay_terms - 1 ? 0 : trace_of_prior * solution[i];
      start_mg2 += solution[i] * (pulled[i] - prior - 2 * right_[i]);
    }
    return std::max(start_mg2, 0.0);
  }

  [[nodiscard]] double misfit_mg2(const DecayRow& row, std::span<const double> solution) const {
    const auto residual = [&](const DecayRow::Item& one) {
      double left = one.value_mg;
      for (std::size_t i = 0; i < decay_terms; ++i)
        left -= factor(row, one.load, i) * solution[decay_terms * one.load + i];
      return left;
    };
    double zero = 0;
    for (const DecayRow::Item& one : row.items) zero += one.weight * residual(one);
    zero /= row.weight();
    double squares = 0;
    for (const DecayRow::Item& one : row.items)
      squares += one.weight * std::pow(residual(one) - zero, 2);
    return squares;
  }

 private:
  [[nodiscard]] double factor(const DecayRow& row, std::size_t load, std::size_t term) const {
    return row.terms.at(term) * (term == decay_terms - 1 ? scales_[load] : 1);
  }

  std::vector<double> scales_;
  linear::Matrix normal_;
  std::vector<double> right_;
};

struct DecayRows {
  std::vector<DecayRow> looks;
  std::map<std::size_t, DecayRow> means;  ///< By series.
};

DecayRows decay_rows(const Watch& watch, const std::function<double(Duration)>& shape) {
  DecayRows rows;
  std::map<std::size_t, double> counts;
  for (const Look& look : watch.looks) ++counts[look.series];
  for (const Look& look : watch.looks) {
    DecayRow& row = rows.looks.emplace_back();
    row.terms = {1, shape(look.time), (look.air - watch.looks.front().air).in(units::kg_m3)};
    DecayRow& mean = rows.means[look.series];
    mean.items.resize(look.loads.size());
    const double count = counts[look.series];
    for (std::size_t i = 0; i < look.loads.size(); ++i) {
      const auto& [load, value, readings] = look.loads[i];
      row.items.push_back({load, value.in(units::mg), 1.0 * readings});
      mean.items[i] = {load, mean.items[i].value_mg + value.in(units::mg) / count,
                       readings * count};
    }
    for (std::size_t i = 0; i < decay_terms; ++i) mean.terms.at(i) += row.terms.at(i) / count;
  }
  for (std::size_t k = 0; k < rows.looks.size(); ++k) {
    DecayRow& row = rows.looks[k];
    const DecayRow& mean = rows.means[watch.looks[k].series];
    for (std::size_t i = 0; i < row.items.size(); ++i)
      row.items[i].value_mg -= mean.items[i].value_mg;
    for (std::size_t i = 0; i < decay_terms; ++i) row.terms.at(i) -= mean.terms.at(i);
  }
  return rows;
}

/// Adds a variance, in units of a reading's, to each load of each mean. It gives by how much that
/// raises the logarithm of the determinant of the differences' covariance.
double add_placement(std::map<std::size_t, DecayRow>& means, double variance) {
  double logarithm = 0;
  for (auto& [series, mean] : means) {
    logarithm -= std::log(mean.weight());
    for (DecayRow::Item& one : mean.items) {
      logarithm += std::log(1 + variance * one.weight);
      one.weight = 1 / (1 / one.weight + variance);
    }
    logarithm += std::log(mean.weight());
  }
  return logarithm;
}

/// How many differences the means of the series hold, and how many of those are independent.
std::pair<int, int> differences_among(const std::map<std::size_t, DecayRow>& means,
                                      std::size_t loads) {
  std::vector<std::size_t> groups(loads);
  for (std::size_t load = 0; load < loads; ++load) groups[load] = load;
  int all = 0;
  int independent = 0;
  for (const auto& [series, mean] : means) {
    all += static_cast<int>(mean.items.size()) - 1;
    for (const DecayRow::Item& one : mean.items) {
      const std::size_t from = groups[one.load];
      const std::size_t to = groups[mean.items.front().load];
      independent += from == to ? 0 : 1;
      std::ranges::replace(groups, from, to);
    }
  }
  return {all, independent};
}

}  // namespace

Mass DecayFit::noise() const {
  return std::sqrt(squares_mg2 / std::max(dof, 1)) * units::mg;
}

Mass DecayFit::apparent(std::size_t load, Duration after) const {
  return time_constant
             ? amplitudes[load] * std::exp(-in_seconds(after) / in_seconds(*time_constant))
             : Mass{};
}

DecayFit fit_decay(const Watch& watch, std::optional<Duration> time_constant,
                   std::optional<Mass> noise) {
  const auto gone = [&](Duration time) {
    return time_constant ? -std::expm1(-in_seconds(time - watch.looks.front().time) /
                                       in_seconds(*time_constant))
                         : 0;
  };
  // The drift is fitted as its change during the looks, which is of one size whatever τ is.
  const double whole = std::max(gone(watch.looks.back().time), 1e-12);
  const DecayRows rows = decay_rows(watch, [&](Duration time) { return -gone(time) / whole; });
  std::vector<double> scales;
  for (const Volume u : watch.volume_u) scales.push_back(noise ? (u * units::kg_m3).in(*noise) : 0);
  DecayEquations within(scales);
  int seen = 0;
  double start_mg2 = 0;
  const std::vector<double> nothing(decay_terms * scales.size());
  for (const DecayRow& row : rows.looks) {
    within.add(row);
    start_mg2 += within.misfit_mg2(row, nothing);
    seen += static_cast<int>(row.items.size()) - 1;
  }
  const auto [between, masses] = differences_among(rows.means, scales.size());

  std::optional<DecayFit> best;
  std::vector<double> best_solution;
  // From no placement error, in steps of three in its size, to one that leaves the means unused.
  for (const double variance : {0.0, 0.1, 1.0, 10.0, 100.0, 1e3, 1e4, 1e6}) {
    std::map<std::size_t, DecayRow> means = rows.means;
    const double logarithm = add_placement(means, variance);
    DecayEquations equations = within;
    for (const auto& [series, mean] : means) equations.add(mean);
    const std::vector<double> solution = equations.solve();

    DecayFit fit{.time_constant = time_constant,
                 .dof = seen - masses - (time_constant ? masses + 1 : 0)};
    fit.squares_mg2 = within.misfit_mg2(start_mg2, solution);
    for (const auto& [series, mean] : means)
      fit.squares_mg2 += equations.misfit_mg2(mean, solution);
    // As in a restricted likelihood, the differences that go into the masses carry no penalty.
    fit.cost_mg2 = fit.squares_mg2 *
                   std::exp(logarithm * (between - masses) / between / std::max(seen - masses, 1));
    if (!best || fit.cost_mg2 < best->cost_mg2) {
      best = std::move(fit);
      best_solution = solution;
    }
    if (between == masses) break;
  }
  for (const DecayRow& row : rows.looks)
    best.value().misfits_mg2.push_back(within.misfit_mg2(row, best_solution));
  for (std::size_t load = 0; load < scales.size(); ++load)
    best.value().amplitudes.push_back(best_solution[decay_terms * load + 1] / whole * units::mg);
  return best.value();
}

}  // namespace borda
