#include "daemon/optimisation/candidates.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/design.h"
#include "core/error_model.h"
#include "daemon/evaluation/air_evaluation.h"
#include "daemon/optimisation/design_equations.h"
#include "daemon/optimisation/prediction.h"

namespace borda {
namespace {

class Enumeration {
 public:
  Enumeration(const Scheme& scheme, std::optional<int> most_weights)
      : scheme_(scheme),
        weights_(design_weights(scheme)),
        most_(most_weights.value_or(1000)),
        rest_(weights_.size() + 1) {
    for (std::size_t i = weights_.size(); i-- > 0;)
      rest_[i] = rest_[i + 1] + scheme.lab.weights[weights_[i]].nominal;
    capacity_ = scheme.comparator && scheme.comparator->capacity
                    ? *scheme.comparator->capacity * (1 + 1e-12)
                    : rest_[0];
  }

  std::vector<Comparison> all() && {
    place(0, {}, {});
    std::ranges::stable_sort(found_, {}, [&](const Comparison& one) {
      return std::pair(-std::llround(nominal_of(one.a, scheme_.lab.weights).in(units::ug)),
                       one.a.weights.size() + one.b.weights.size());
    });
    return std::move(found_);
  }

 private:
  void place(std::size_t next, Mass on_a, Mass on_b) {
    // Our choice: beyond either limit, the search would take too much time or memory.
    if (found_.size() > 100'000 || ++steps_ > 200'000'000) {
      throw NoDesign(
          "there are too many possible comparisons. Limit the weights in a load with the "
          "comparator's 'most_weights' or with --per-pan, or design one decade at a time.");
    }
    if (std::max(on_a, on_b) > capacity_ || abs(on_a - on_b) > rest_[next] + 1e-12 * rest_[0])
      return;
    if (next == weights_.size()) {
      if (!a_.weights.empty() && same_nominal(on_a, on_b))
        found_.push_back(comparison_of(scheme_, a_, b_));
      return;
    }
    const Mass nominal = scheme_.lab.weights[weights_[next]].nominal;
    for (Load* side : {&a_, &b_}) {
      // The heaviest weight is in a, since b − a is the same comparison.
      if (std::ssize(side->weights) >= most_ || (side == &b_ && a_.weights.empty())) continue;
      side->weights.push_back(weights_[next]);
      place(next + 1, on_a + (side == &a_ ? nominal : Mass{}),
            on_b + (side == &b_ ? nominal : Mass{}));
      side->weights.pop_back();
    }
    place(next + 1, on_a, on_b);
  }

  const Scheme& scheme_;
  std::vector<WeightIndex> weights_;
  int most_;
  std::vector<Mass> rest_;
  Mass capacity_;
  Load a_;
  Load b_;
  long steps_ = 0;
  std::vector<Comparison> found_;
};

/// Each weight in terms of the unknowns. The first reference is minus the sum of the others.
std::map<WeightIndex, linear::SparseVector> coordinates_of(const Scheme& scheme) {
  std::map<WeightIndex, linear::SparseVector> coordinates;
  std::optional<WeightIndex> first;
  std::size_t count = 0;
  for (const WeightIndex index : design_weights(scheme)) {
    const bool is_reference = scheme.roles.at(index) == Role::reference;
    linear::SparseVector& own = coordinates[index];
    if (is_reference && !first) {
      first = index;
      continue;
    }
    if (is_reference) coordinates[*first].push_back({count, -1});
    own.push_back({count++, 1});
  }
  return coordinates;
}

}  // namespace

std::vector<WeightIndex> design_weights(const Scheme& scheme) {
  std::vector<WeightIndex> weights;
  for (const auto& [index, role] : scheme.roles) {
    if (role != Role::auxiliary) weights.push_back(index);
  }
  std::ranges::stable_sort(weights, {}, [&](WeightIndex index) {
    return std::pair(-scheme.lab.weights[index].nominal.base(),
                     scheme.roles.at(index) != Role::reference);
  });
  return weights;
}

Comparison comparison_of(const Scheme& scheme, const Load& a, const Load& b) {
  Comparison comparison = scheme.usual_comparison;
  comparison.a = a;
  comparison.b = b;
  comparison.loads = {a, b};
  return comparison;
}

std::vector<Comparison> feasible_comparisons(const Scheme& scheme,
                                             std::optional<int> most_weights) {
  return Enumeration(scheme, most_weights).all();
}

std::optional<std::vector<Mass>> own_uncertainties(const Scheme& scheme,
                                                   const std::vector<Comparison>& comparisons) {
  const std::optional<Mass> reading_sd = assumed_reading_sd(scheme);
  if (!reading_sd && !planning_process(scheme).within_sd) return std::nullopt;
  Comparison usual = scheme.usual_comparison;
  const std::optional<TypedAir> typed = expected_air(scheme, usual);
  Findings unread;
  const std::optional<Air> air =
      typed ? std::optional(evaluate_air(*typed, scheme.lab.site, unread)) : std::nullopt;

  // Without roles, so that no certificate is needed. In batches, since a design matrix is dense.
  Scheme batch = scheme;
  for (auto& [index, role] : batch.roles) role = Role::unknown;
  batch.combinations.clear();
  std::vector<Mass> uncertainties;
  for (auto first = comparisons.begin(); first != comparisons.end();) {
    const auto last = first + std::min<std::ptrdiff_t>(500, comparisons.end() - first);
    batch.comparisons.assign(first, last);
    first = last;
    Problem problem = problem_of(batch);
    const std::vector<Mass> nominals = nominals_of(problem.weights);
    std::map<Mass, Mass> by_load;
    for (std::size_t row = 0; row < problem.observations.size(); ++row) {
      Observation& one = problem.observations[row];
      const auto [repeatability, is_new] = by_load.try_emplace(nominal_of(one.a, problem.weights));
      if (is_new) {
        usual.a = batch.comparisons[row].a;
        repeatability->second =
            expected_repeatability(scheme, usual, usual.cycles, reading_sd.value_or(Mass{}));
      }
      one.difference.u = repeatability->second;
      one.air = air;
    }
    // What all comparisons share, or goes with a weight wherever it is, no design can change.
    std::vector<double> variances(problem.observations.size());
    for (const ErrorInput& input : error_inputs(problem, design_of(problem), nominals)) {
      const bool is_own =
          is_weighing_error(input.cause.source) ||
          (input.cause.source == Source::air_density && input.air_kg_m3.size() == 1);
      for (const auto& [row, effect] : input.effect_mg)
        variances[row] += is_own ? effect * effect : 0;
    }
    for (const double variance : variances)
      uncertainties.push_back(std::sqrt(variance) * units::mg);
  }
  return uncertainties;
}

DesignSpace space_of(const Scheme& scheme, const std::vector<Comparison>& comparisons,
                     const std::optional<std::vector<Mass>>& uncertainties,
                     std::optional<Mass> unit, bool relative) {
  const std::map<WeightIndex, linear::SparseVector> coordinates = coordinates_of(scheme);
  const std::size_t size = coordinates.size() - 1;
  DesignSpace space{.prior = {size, size}, .importance = {size, size}};
  Mass largest_reference;
  for (const auto& [index, role] : scheme.roles) {
    if (role == Role::reference)
      largest_reference = std::max(largest_reference, scheme.lab.weights[index].nominal);
  }
  for (const auto& [index, own] : coordinates) {
    const Weight& weight = scheme.lab.weights[index];
    if (scheme.roles.at(index) != Role::reference) {
      linear::add_outer_product(space.importance, own,
                                relative ? std::pow(largest_reference.in(weight.nominal), 2) : 1);
    } else if (scheme.solving.estimator == Estimator::gauss_markov) {
      const Mass stated = weight.has_value() ? weight.known()->u : Mass{};
      const double variance =
          unit ? (std::pow(stated.in(*unit), 2) + std::pow(weight.instability.u.in(*unit), 2)) *
                     (1 - scheme.lab.site.reference_correlation.value_or(0))
               : 0;
      linear::add_outer_product(space.prior, own, 1 / std::max(variance, 1e-6));
    }
  }
  for (std::size_t row = 0; row < comparisons.size(); ++row) {
    std::map<std::size_t, double> sum;
    for (const auto& [index, sign] : coefficients_of(comparisons[row].a, comparisons[row].b)) {
      if (!coordinates.contains(index)) continue;  // A makeweight.
      for (const auto& [column, factor] : coordinates.at(index)) sum[column] += sign * factor;
    }
    linear::SparseVector& candidate = space.candidates.emplace_back();
    for (const auto& [column, value] : sum) {
      if (value != 0)
        candidate.push_back(
            {column, value * (uncertainties ? unit->in((*uncertainties)[row]) : 1)});
    }
  }
  return space;
}

}  // namespace borda
