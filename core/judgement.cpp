#include "core/judgement.h"

#include <algorithm>
#include <cmath>

#include "core/statistics.h"

namespace borda {
namespace {

/// `known` is a deviation from nominal, like `found`.
Agreement agreement_of(const Assessed& found, Uncertain<Mass> known, Role role, bool has_process) {
  if (role != Role::reference && role != Role::check) return {};
  Agreement result{normalised_error({found.value, found.u}, known)};
  // An accepted value comes from the same process and references, so only Type A errors count.
  // A value with an uncertainty comes from a certificate, and En alone can judge it.
  if (role == Role::check && has_process && known.u == Mass{} && found.type_a_u() > Mass{}) {
    result.t = {(found.value - known.value).in(found.type_a_u()), 1.96};
  }
  return result;
}

std::optional<Statistic<double>> f_test(const Problem& problem, const Solution& solution) {
  const int dof = solution.closure.dof;
  double squares = 0;
  std::optional<double> accepted_dof;
  for (std::size_t row = 0; row < problem.observations.size(); ++row) {
    const Observation& one = problem.observations[row];
    if (dof == 0 || !one.accepted_sd) return std::nullopt;
    const double accepted = std::hypot(one.accepted_sd->in(units::mg), one.added_u.in(units::mg));
    squares += std::pow(solution.observations[row].residual.in(units::mg) / accepted, 2);
    if (const auto own = problem.process_of(one).within_dof)
      accepted_dof = std::min(accepted_dof.value_or(*own), *own);
  }
  return Statistic<double>{
      squares / dof, accepted_dof ? variance_ratio_limit(0.95, dof, static_cast<int>(*accepted_dof))
                                  : variance_ratio_limit(0.95, dof)};
}

std::vector<std::size_t> suspects_of(const linear::Closure& closure) {
  const auto score = [](const auto& blunder) { return blunder ? std::abs(blunder->score) : 0; };
  const double highest = score(std::ranges::max(closure.blunders, {}, score));
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < closure.blunders.size(); ++row) {
    if (score(closure.blunders[row]) > highest * (1 - 1e-6)) rows.push_back(row);
  }
  return rows;
}

}  // namespace

std::optional<Statistic<double>> normalised_error(Uncertain<Mass> found, Uncertain<Mass> known) {
  const double u = std::hypot(found.u.in(units::mg), known.u.in(units::mg));
  if (u == 0) return std::nullopt;
  return Statistic<double>{(found.value - known.value).in(units::mg) / (2 * u), 1};
}

Judgement judge(const Problem& problem, const Solution& solution) {
  Judgement judgement{.f = f_test(problem, solution)};
  const bool has_process = std::ranges::all_of(problem.observations, [&](const Observation& one) {
    return problem.process_of(one).within_sd.has_value();
  });
  for (WeightIndex index = 0; index < problem.weights.size(); ++index) {
    const Weight& weight = problem.weights[index];
    const WeightSolution& solved = solution.weights[index];
    Agreement& agreement = judgement.weights.emplace_back();
    const auto known = weight.mass ? weight.mass : weight.conventional_mass;
    if (!known || !solved.determined) continue;
    const bool conventional = !weight.mass && solved.conventional_correction;
    agreement =
        agreement_of(conventional ? *solved.conventional_correction : solved.mass_correction,
                     {known->value - weight.nominal, known->u}, problem.roles[index], has_process);
  }
  for (std::size_t index = 0; index < problem.combinations.size(); ++index) {
    const Combination& one = problem.combinations[index];
    Agreement& agreement = judgement.combinations.emplace_back();
    if (!one.mass) continue;
    const Mass nominal = nominal_difference(one.a, one.b, problem.weights);
    agreement = agreement_of(solution.combinations[index], {one.mass->value - nominal, one.mass->u},
                             one.role, has_process);
  }

  for (std::size_t row = 0; row < problem.observations.size(); ++row) {
    const double u_mg = std::hypot(scatter_u(problem.observations[row], problem).in(units::mg),
                                   solution.observations[row].weather_u.in(units::mg));
    // An exact observation is fitted exactly, but for rounding.
    const Mass limit = std::max(2 * u_mg, 1e-9) * units::mg;
    judgement.residuals.push_back({solution.observations[row].residual, limit});
  }
  const linear::Closure& closure = solution.closure;
  if (closure.dof > 0) judgement.birge_ratio = std::sqrt(closure.chi_squared / closure.dof);
  const bool fits = std::ranges::all_of(judgement.residuals, &Statistic<Mass>::passed) &&
                    (!judgement.f || judgement.f->passed());
  if (!fits) judgement.suspects = suspects_of(closure);
  return judgement;
}

}  // namespace borda
