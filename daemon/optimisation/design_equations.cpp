#include "daemon/optimisation/design_equations.h"

#include <fmt/core.h>

#include <algorithm>

#include "daemon/optimisation/candidates.h"
#include "daemon/text/numbers.h"

namespace borda {

linear::Matrix design_equations(const Scheme& scheme, const std::vector<Comparison>& comparisons) {
  const std::vector<WeightIndex> weights = design_weights(scheme);
  linear::Matrix matrix(comparisons.size() + weights.size(), weights.size());
  for (std::size_t column = 0; column < weights.size(); ++column) {
    for (std::size_t row = 0; row < comparisons.size(); ++row) {
      matrix(row, column) = int{comparisons[row].a.holds(weights[column])} -
                            int{comparisons[row].b.holds(weights[column])};
    }
    const bool is_lagrange = scheme.solving.estimator == Estimator::lagrange;
    if (scheme.roles.at(weights[column]) == Role::reference)
      matrix(comparisons.size() + (is_lagrange ? 0 : column), column) = 1;
  }
  return matrix;
}

int unchecked_in(const Scheme& scheme, const std::vector<Comparison>& comparisons) {
  const linear::Factorised design(design_equations(scheme, comparisons));
  int count = 0;
  for (std::size_t row = 0; row < comparisons.size(); ++row) count += design.checks(row) ? 0 : 1;
  return count;
}

std::vector<std::string> undetermined_by(const Scheme& scheme,
                                         const std::vector<Comparison>& comparisons) {
  const std::vector<WeightIndex> weights = design_weights(scheme);
  if (weights.empty()) return {};
  // The normal equations have the same null space, and are small.
  const linear::Matrix rows = design_equations(scheme, comparisons);
  linear::Matrix normal(weights.size(), weights.size());
  for (std::size_t i = 0; i < weights.size(); ++i) {
    for (std::size_t j = 0; j < weights.size(); ++j) {
      for (std::size_t row = 0; row < rows.rows(); ++row)
        normal(i, j) += rows(row, i) * rows(row, j);
    }
  }
  const linear::Factorised factorised(normal);
  std::vector<std::string> open;
  for (std::size_t column = 0; column < weights.size(); ++column) {
    if (!factorised.determines({{column, 1}}))
      open.push_back(scheme.lab.weights[weights[column]].id);
  }
  return open;
}

void require_determinable(const Scheme& scheme, const std::vector<Comparison>& comparisons) {
  const std::vector<WeightIndex> weights = design_weights(scheme);
  const auto is_sought = [&](WeightIndex index) {
    return scheme.roles.at(index) != Role::reference;
  };
  if (std::ranges::none_of(weights, is_sought) || std::ranges::all_of(weights, is_sought))
    throw NoDesign("a design needs weights under both 'references' and 'unknowns'.");
  if (const std::vector<std::string> open = undetermined_by(scheme, comparisons); !open.empty()) {
    throw NoDesign(fmt::format(
        "no possible comparisons determine {}. Add a weight that completes a sum, or allow more "
        "weights in a load.",
        list_of(open)));
  }
}

}  // namespace borda
