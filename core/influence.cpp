#include "core/influence.h"

#include <algorithm>
#include <cmath>

namespace borda {

std::vector<Mass> effects_of(const Solution& solution,
                             std::span<const linear::SparseVector> errors_mg) {
  const linear::Matrix each = linear::product(solution.estimator, errors_mg);
  std::vector<Mass> effects;
  for (WeightIndex index = 0; index < solution.weights.size(); ++index) {
    double squares = 0;
    for (std::size_t error = 0; error < each.columns(); ++error)
      squares += each(index, error) * each(index, error);
    effects.push_back(std::sqrt(squares) * units::mg);
  }
  return effects;
}

double likely_mass_volume_correlation(const Weight& weight) {
  if (!weight.mass || weight.mass->u == Mass{} || weight.mass_volume_correlation) return 0;
  return std::min((conventional_air * volume_of(weight, weight.nominal).u).in(weight.mass->u), 1.0);
}

std::vector<Variances> change_by_correlation(const Problem& problem, const Solution& solution,
                                             WeightIndex reference, const Weight& weight) {
  std::vector<Variances> changes(problem.weights.size());
  const double r = likely_mass_volume_correlation(weight);
  const auto row = solution.design.restraint_row[reference];
  const auto volume = std::ranges::find_if(solution.inputs, [&](const ErrorInput& input) {
    return input.cause.source == Source::volume && input.weight == reference;
  });
  if (r == 0 || !row) return changes;

  // In a conventional problem the volume has no input of its own, and acts through the restraint.
  const Mass own_buoyancy = conventional_air * volume_of(weight, weight.nominal).u;
  const bool is_input = volume != solution.inputs.end();
  const linear::SparseVector effect =
      is_input ? volume->effect_mg : linear::SparseVector{{*row, -own_buoyancy.in(units::mg)}};
  const linear::Matrix by_volume = linear::product(solution.estimator, std::span(&effect, 1));
  for (WeightIndex index = 0; index < changes.size(); ++index) {
    const double twice = 2 * r * solution.estimator(index, *row) * weight.mass->u.in(units::mg);
    const double own = is_input && index == reference ? own_buoyancy.in(units::mg) : 0;
    changes[index] = {twice * by_volume(index, 0), twice * (by_volume(index, 0) - own)};
  }
  return changes;
}

}  // namespace borda
