#include "core/judgement.h"

#include <algorithm>
#include <cmath>

#include "core/statistics.h"

namespace borda {
namespace {

Mass root_sum_of_squares(Mass a, Mass b) {
  return std::hypot(a.in(units::mg), b.in(units::mg)) * units::mg;
}

WeightJudgement judge_weight(const Problem& problem, WeightIndex index,
                             const WeightSolution& solved) {
  const Weight& weight = problem.weights[index];
  const auto certified = weight.mass ? weight.mass : weight.conventional_mass;
  if (problem.roles[index] == Role::unknown || !certified) return {};
  const Uncertain<Mass> found =
      weight.mass ? solved.mass_correction
                  : solved.conventional_correction.value_or(solved.mass_correction);
  const Mass deviation = found.value - (certified->value - weight.nominal);

  WeightJudgement result;
  const Mass u = root_sum_of_squares(found.u, certified->u);
  if (u > Mass{}) result.en = {deviation.in(2 * u), 1};

  // An accepted value comes from the same process and references, so only Type A errors count.
  // A value with an uncertainty comes from a certificate, and En alone can judge it.
  const bool accepted = certified->u == Mass{};
  if (problem.roles[index] == Role::check && problem.comparator.within_sd && accepted) {
    Mass type_a;
    for (const BudgetLine& line : solved.budget) {
      if (is_weighing_error(line.source) || line.source == Source::between_runs) {
        type_a = root_sum_of_squares(type_a, line.u);
      }
    }
    if (type_a > Mass{}) result.t = {deviation.in(type_a), 1.96};
  }
  return result;
}

std::optional<Statistic<double>> f_test(const Problem& problem, const Solution& solution) {
  const std::optional<Mass> accepted = problem.comparator.within_sd;
  const auto uses_accepted = [&](const Observation& one) { return one.difference.u == accepted; };
  if (!accepted || solution.dof == 0 || !std::ranges::all_of(problem.observations, uses_accepted)) {
    return std::nullopt;
  }
  double squares = 0;
  for (const ObservationSolution& one : solution.observations) {
    squares += std::pow(one.residual.in(*accepted), 2);
  }
  return Statistic<double>{squares / solution.dof, variance_ratio_limit(0.95, solution.dof)};
}

}  // namespace

Judgement judge(const Problem& problem, const Solution& solution) {
  Judgement judgement{.f = f_test(problem, solution)};
  for (WeightIndex index = 0; index < problem.weights.size(); ++index) {
    judgement.weights.push_back(judge_weight(problem, index, solution.weights[index]));
  }
  for (std::size_t row = 0; row < problem.observations.size(); ++row) {
    const Mass u = root_sum_of_squares(problem.observations[row].difference.u,
                                       resolution_u(problem.comparator));
    // An exact observation is fitted exactly, but for rounding.
    const Mass limit = std::max(2 * u, 1e-9 * units::mg);
    judgement.residuals.push_back({solution.observations[row].residual, limit});
  }
  return judgement;
}

}  // namespace borda
