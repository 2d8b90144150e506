#include "core/excess.h"

#include <algorithm>
#include <cmath>

#include "core/fit.h"
#include "core/statistics.h"

namespace borda {
namespace {

/// A χ² without the errors of one source, and what it would gain if each were one `cycle_sd`.
struct Evidence {
  double chi_squared = 0;
  int dof = 0;
  double gain = 0;
};

Evidence evidence_of(const Problem& problem, std::optional<std::size_t> part, Source source) {
  Problem own = alone(problem, rows_of(problem, part));
  if (own.observations.empty()) return {};
  for (Observation& one : own.observations) one.found[source].u = one.cycle_sd;
  const Fit fit(own);
  const linear::Closure closure = fit.closure([source](Source other) { return other != source; });
  const auto effects =
      row_effects(fit.inputs(), [source](Source other) { return other == source; });
  return {closure.chi_squared, closure.dof, added_to_chi_squared(closure, effects)};
}

/// Says whether the excess is beyond doubt.
bool add_excess(const Evidence& evidence, std::optional<std::size_t> part, Source source,
                Problem& problem) {
  if (evidence.dof <= 0 || evidence.gain < 1e-6) return false;
  const double share =
      std::sqrt(excess_variance(evidence.chi_squared, evidence.dof, evidence.gain));
  const VarianceEstimate estimate{part ? "excess " + std::to_string(*part) : "excess",
                                  1.0 * evidence.dof};
  for (Observation& one : problem.observations) {
    if (share * one.cycle_sd > Mass{} && one.part == part.value_or(one.part))
      one.found[source] = {share * one.cycle_sd, estimate};
  }
  return evidence.chi_squared > evidence.dof * variance_ratio_limit(0.999, evidence.dof);
}

}  // namespace

double excess_variance(double chi_squared, int dof, double gain) {
  return std::max(chi_squared - dof * variance_ratio_limit(1.0 / 3, dof), 0.0) / gain;
}

bool add_excess_scatter(Problem& problem) {
  const auto has_readings = [](const Observation& one) { return one.cycle_sd > Mass{}; };
  if (std::ranges::none_of(problem.observations, has_readings)) return false;
  const std::size_t parts = part_count(problem);
  bool evident = false;
  for (std::size_t part = 0; part < parts; ++part) {
    constexpr Source source = Source::between_comparisons;
    evident = add_excess(evidence_of(problem, part, source), part, source, problem) || evident;
  }
  if (parts == 1) return evident;

  Evidence across = evidence_of(problem, std::nullopt, Source::between_parts);
  for (std::size_t part = 0; part < parts; ++part) {
    const Evidence within = evidence_of(problem, part, Source::between_parts);
    across = {across.chi_squared - within.chi_squared, across.dof - within.dof,
              across.gain - within.gain};
  }
  return add_excess(across, std::nullopt, Source::between_parts, problem) || evident;
}

}  // namespace borda
