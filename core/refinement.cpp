#include "core/refinement.h"

#include <algorithm>
#include <cmath>

namespace borda {

void take_repeatability_from_fit(Problem& problem, const Solution& first) {
  const std::size_t last = std::ranges::max(problem.observations, {}, &Observation::part).part;
  for (std::size_t part = 0; part <= last; ++part) {
    const Problem alone = part_alone(problem, part);
    const Design design = design_of(alone);
    const auto is_repeatability = [](Source source) { return source == Source::repeatability; };
    const linear::Closure closure =
        linear::Factorised(design.matrix)
            .closure(row_effects(error_inputs(alone, design, first.masses), is_repeatability),
                     observed_rows(alone, design, first.masses));
    if (closure.dof == 0) throw ModelError("there is no spare comparison to show a scatter");

    for (Observation& one : problem.observations) {
      if (one.part != part) continue;
      // Never quite zero, since exact observations could not be weighted.
      const double scale = std::max(std::sqrt(closure.chi_squared / closure.dof), 1e-7);
      one.difference.u = scale * one.difference.u;
      if (one.sensitivity) one.sensitivity->deflection_u = scale * one.sensitivity->deflection_u;
      one.accepted_sd.reset();
      one.estimate = {"fit " + std::to_string(part), static_cast<double>(closure.dof)};
    }
  }
}

void add_uncertainty_from_residuals(Problem& problem, const Judgement& first, Recalculation how) {
  for (std::size_t row = 0; row < problem.observations.size(); ++row) {
    const Statistic<Mass>& residual = first.residuals[row];
    if (how.only_failed && residual.passed()) continue;
    problem.observations[row].added_u =
        abs(residual.value) / (how.rectangular ? std::sqrt(3.0) : 1);
  }
}

}  // namespace borda
