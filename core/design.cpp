#include "core/design.h"

#include <algorithm>

namespace borda {

Design design_of(const Problem& problem) {
  const bool one_restraint = problem.estimator == Estimator::lagrange;
  const auto references =
      static_cast<std::size_t>(std::ranges::count(problem.roles, Role::reference));
  const std::size_t rows = problem.observations.size() + (one_restraint ? 1 : references);
  Design design{{rows, problem.weights.size()}, {}};
  design.restraint_row.resize(problem.weights.size());

  std::size_t row = 0;
  for (const Observation& observation : problem.observations) {
    for (const WeightIndex index : observation.a.weights) design.matrix(row, index) = 1;
    for (const WeightIndex index : observation.b.weights) design.matrix(row, index) = -1;
    ++row;
  }
  for (WeightIndex index = 0; index < problem.weights.size(); ++index) {
    if (problem.roles[index] != Role::reference) continue;
    design.matrix(row, index) = 1;
    design.restraint_row[index] = row;
    if (!one_restraint) ++row;
  }
  return design;
}

std::vector<WeightIndex> undetermined_weights(const Problem& problem) {
  return linear::undetermined_unknowns(design_of(problem).matrix);
}

}  // namespace borda
