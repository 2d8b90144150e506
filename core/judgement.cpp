#include "core/judgement.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

#include "core/risks.h"

namespace borda {
namespace {

/// A weight or combination whose value is known beforehand.
struct Known {
  linear::SparseVector members;
  Uncertain<Mass> correction;
  Role role;
  /// Its result in a solution, if it has one there.
  std::function<std::optional<Assessed>(const Solution&)> result_in;
};

std::set<std::size_t> parts_that_weigh(const Problem& problem, const Known& known) {
  std::set<std::size_t> parts;
  for (const Observation& one : problem.observations) {
    for (const linear::Entry& member : known.members) {
      if (one.a.holds(member.index) || one.b.holds(member.index)) parts.insert(one.part);
    }
  }
  return parts;
}

/// An accepted value comes from the same process and references, so only Type A errors count. Where
/// several parts weigh the check, each is solved without the others.
void add_t(const Problem& problem, const Solution& solution, const Known& known,
           const std::set<std::size_t>& parts, Agreement& agreement) {
  const auto has_process = [&](std::size_t part) {
    return std::ranges::all_of(problem.observations, [&](const Observation& one) {
      return one.part != part || problem.process_of(one).within_sd;
    });
  };
  const auto take = [&](const std::optional<Assessed>& found, std::size_t part) {
    if (!found || found->type_a_u() == Mass{}) return;
    const double t = (found->value - known.correction.value).in(found->type_a_u());
    if (agreement.t && std::abs(agreement.t->value) >= std::abs(t)) return;
    agreement.t = {t, 1.96};
    agreement.part = part;
  };
  for (const std::size_t part : parts) {
    if (parts.size() == 1 || !has_process(part)) continue;
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < problem.observations.size(); ++row) {
      const std::size_t own = problem.observations[row].part;
      if (own == part || !parts.contains(own)) rows.push_back(row);
    }
    take(known.result_in(solve(with_only(problem, rows))), part);
  }
  if (!agreement.t && std::ranges::all_of(parts, has_process))
    take(known.result_in(solution), *parts.begin());
}

Agreement agreement_with(const Problem& problem, const Solution& solution, const Known& known) {
  if (known.role != Role::reference && known.role != Role::check) return {};
  const std::optional<Assessed> found = known.result_in(solution);
  if (!found) return {};
  Agreement agreement = agreement_of(*found, known.correction);
  const std::set<std::size_t> parts = parts_that_weigh(problem, known);
  if (known.role != Role::check || parts.empty()) return agreement;
  agreement.part = *parts.begin();
  // A value with an uncertainty comes from a certificate, and En alone can judge it.
  if (known.correction.u == Mass{}) add_t(problem, solution, known, parts, agreement);
  return agreement;
}

void add_agreements(const Problem& problem, const Solution& solution, Judgement& judgement) {
  for (WeightIndex index = 0; index < problem.weights.size(); ++index) {
    const Weight& weight = problem.weights[index];
    Agreement& agreement = judgement.weights.emplace_back();
    const auto stated = weight.known();
    if (!stated) continue;
    const auto result_in = [&](const Solution& any) -> std::optional<Assessed> {
      const WeightSolution& solved = any.weights[index];
      if (!solved.determined) return std::nullopt;
      return weight.mass ? solved.mass_correction
                         : solved.conventional_correction.value_or(solved.mass_correction);
    };
    agreement = agreement_with(problem, solution,
                               {{{index, 1}},
                                {stated->value - weight.nominal, stated->u},
                                problem.roles[index],
                                result_in});
  }
  for (std::size_t index = 0; index < problem.combinations.size(); ++index) {
    const Combination& one = problem.combinations[index];
    Agreement& agreement = judgement.combinations.emplace_back();
    if (!one.mass) continue;
    const auto result_in = [index](const Solution& any) {
      return any.determined_combinations[index] ? std::optional(any.combinations[index])
                                                : std::nullopt;
    };
    const Mass nominal = nominal_difference(one.a, one.b, problem.weights);
    agreement = agreement_with(problem, solution,
                               {coefficients_of(one.a, one.b),
                                {one.mass->value - nominal, one.mass->u},
                                one.role,
                                result_in});
  }
}

std::optional<Statistic<double>> overall_f(const Problem& problem, const Solution& solution) {
  const int dof = solution.closure.dof;
  double squares = 0;
  std::optional<double> accepted_dof;
  for (std::size_t row = 0; row < problem.observations.size(); ++row) {
    const Observation& one = problem.observations[row];
    if (dof == 0 || !one.accepted_sd) return std::nullopt;
    const AcceptedProcess process = problem.process_of(one);
    const double accepted = std::hypot(one.accepted_sd->in(units::mg), one.added_u.in(units::mg),
                                       process.placement_sd.in(units::mg));
    squares += std::pow(solution.observations[row].residual.in(units::mg) / accepted, 2);
    if (const auto own = process.within_dof)
      accepted_dof = std::min(accepted_dof.value_or(*own), *own);
  }
  return Statistic<double>{squares / dof,
                           variance_ratio_limit(1 - risk::process, dof, accepted_dof)};
}

}  // namespace

std::optional<Statistic<double>> normalised_error(Uncertain<Mass> found, Uncertain<Mass> known) {
  const double u = std::hypot(found.u.in(units::mg), known.u.in(units::mg));
  if (u == 0) return std::nullopt;
  return Statistic<double>{(found.value - known.value).in(units::mg) / (2 * u), 1};
}

double Agreement::failing_en(std::size_t count) const {
  return student_factor(1 - risk::checks / static_cast<double>(count), en_dof) / 2;
}

Agreement agreement_of(const Assessed& found, Uncertain<Mass> known) {
  Agreement agreement{normalised_error({found.value, found.u}, known)};
  if (found.dof) agreement.en_dof = *found.dof * std::pow(1 + std::pow(known.u.in(found.u), 2), 2);
  return agreement;
}

Judgement judge(const Problem& problem, const Solution& solution) {
  Judgement judgement{.fits = test_fits(problem, solution),
                      .references = test_references(problem),
                      .f = overall_f(problem, solution)};
  add_agreements(problem, solution, judgement);
  for (std::size_t row = 0; row < problem.observations.size(); ++row) {
    const double u_mg = std::hypot(scatter_u(problem.observations[row], problem).in(units::mg),
                                   solution.observations[row].weather_u.in(units::mg));
    // An exact observation is fitted exactly, but for rounding.
    const Mass limit = std::max(2 * u_mg, 1e-9) * units::mg;
    judgement.residuals.push_back({solution.observations[row].residual, limit});
  }
  const linear::Closure& closure = solution.closure;
  if (closure.dof > 0) judgement.birge_ratio = std::sqrt(closure.chi_squared / closure.dof);
  return judgement;
}

}  // namespace borda
