#include "core/refinement.h"

#include <algorithm>
#include <cmath>

#include "core/fit.h"

namespace borda {

void take_repeatability_from_fit(Problem& problem) {
  for (std::size_t part = 0; part < part_count(problem); ++part) {
    const linear::Closure closure =
        Fit(alone(problem, rows_of(problem, part))).closure([](Source source) {
          return source == Source::repeatability;
        });
    if (closure.dof == 0) throw ModelError("there is no spare comparison to show a scatter");

    for (Observation& one : problem.observations) {
      if (one.part != part) continue;
      // Never quite zero, since exact observations could not be weighted.
      const double scale = std::max(std::sqrt(closure.chi_squared / closure.dof), 1e-7);
      one.difference.u = scale * one.difference.u;
      if (one.sensitivity) one.sensitivity->deflection_u = scale * one.sensitivity->deflection_u;
      one.accepted_sd.reset();
      one.cycle_sd = {};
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
