#include "daemon/input/scheme.h"

#include <algorithm>

namespace borda {
namespace {

using Renumbering = std::map<WeightIndex, WeightIndex>;

Load renumbered(const Load& load, const Renumbering& index) {
  Load result;
  for (const WeightIndex weight : load.weights) result.weights.push_back(index.at(weight));
  for (const auto& [upper, lower] : load.rests_on) {
    result.rests_on[index.at(upper)] = index.at(lower);
  }
  return result;
}

std::vector<Correlation> reference_correlations(const Scheme& scheme, const Renumbering& index) {
  std::vector<Correlation> pairs;
  if (const auto r = scheme.lab.site.reference_correlation) {
    std::vector<WeightIndex> earlier;
    for (const auto& [weight, role] : scheme.roles) {
      if (role != Role::reference) continue;
      for (const WeightIndex other : earlier) pairs.push_back({other, index.at(weight), *r});
      earlier.push_back(index.at(weight));
    }
  }
  // A later pair replaces an earlier one.
  for (const Correlation& pair : scheme.lab.correlations) {
    if (!index.contains(pair.first) || !index.contains(pair.second)) continue;
    pairs.push_back({index.at(pair.first), index.at(pair.second), pair.r});
  }
  return pairs;
}

}  // namespace

bool Scheme::has_work() const {
  return std::ranges::any_of(comparisons, &Comparison::to_measure);
}

std::string name_of(const Comparison& comparison, const Lab& lab) {
  const auto side = [&](const Load& load) {
    return load.weights.size() > 1 ? "(" + name_of(load, lab) + ")" : name_of(load, lab);
  };
  return side(comparison.a) + " − " + side(comparison.b);
}

Problem problem_of(const Scheme& scheme) {
  Problem problem{.gravity = scheme.lab.site.gravity, .estimator = scheme.estimator};
  if (scheme.comparator) problem.comparator = scheme.comparator->model;
  Renumbering index;
  for (const auto& [weight, role] : scheme.roles) {
    index[weight] = problem.weights.size();
    problem.weights.push_back(scheme.lab.weights[weight]);
    problem.roles.push_back(role);
  }
  problem.reference_correlations = reference_correlations(scheme, index);
  for (const Comparison& comparison : scheme.comparisons) {
    problem.observations.push_back({.a = renumbered(comparison.a, index),
                                    .b = renumbered(comparison.b, index),
                                    .positions = comparison.positions});
  }
  return problem;
}

}  // namespace borda
