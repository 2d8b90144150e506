#include <fmt/format.h>

#include "core/excess.h"
#include "core/statistics.h"
#include "daemon/evaluation/courses.h"
#include "daemon/evaluation/result.h"

namespace borda {
namespace {

/// Against the upper 1 % point, allowing for a repeatability that is itself an estimate.
std::optional<Statistic<double>> test_of_fit(const AerostaticResult& found) {
  const int dof = found.solution.dof;
  if (dof == 0) return std::nullopt;
  const auto& estimate = found.problem.observations.back().estimate;
  const double ratio = estimate ? variance_ratio_limit(0.99, dof, static_cast<int>(estimate->dof))
                                : variance_ratio_limit(0.99, dof);
  return Statistic<double>{found.solution.chi_squared, dof * ratio};
}

/// As in a design, the groups may scatter about the line by more than their cycles show. The line
/// takes about an equal share from each. χ² stays that of the stated uncertainties.
void allow_for_excess(WeightIndex test, AerostaticResult& found, Findings& findings) {
  const AerostaticSolution first = found.solution;
  std::vector<Observation>& groups = found.problem.observations;
  double gain = 0;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    const AerostaticPoint& point = first.points[i];
    const double variance_mg2 =
        std::pow(point.apparent.u.in(units::mg), 2) +
        std::pow((point.air_density.u * first.volume_difference).in(units::mg), 2);
    if (variance_mg2 > 0)
      gain += std::pow(groups[i].cycle_sd.in(units::mg), 2) / variance_mg2 * first.dof /
              static_cast<double>(groups.size());
  }
  const double share =
      gain > 0 ? std::sqrt(excess_variance(first.chi_squared, first.dof, gain)) : 0;
  if (share == 0) return;
  for (Observation& one : groups)
    one.found[Source::between_comparisons] = {share * one.cycle_sd, {"excess", 1.0 * first.dof}};
  found.solution = solve_aerostatic(found.problem, test);
  found.solution.chi_squared = first.chi_squared;
  if (found.solution.volume.u > 1.1 * first.volume.u ||
      found.solution.mass_correction.u > 1.1 * first.mass_correction.u) {
    findings.add(finding::between_comparisons,
                 "The budgets allow for a scatter between the groups that their cycles do not "
                 "show, which widens an uncertainty by more than a tenth.");
  }
}

/// A value without an uncertainty may be no more than a guess, unless the weight is a check.
void compare_with_known(AerostaticResult& found, WeightResult& one) {
  const Weight& weight = one.weight;
  const bool is_check = one.role == Role::check;
  if (const auto known = weight.mass ? weight.mass : weight.conventional_mass;
      known && (is_check || known->u > Mass{})) {
    const Assessed& value = weight.mass ? *one.mass : *one.conventional;
    one.agreement = agreement_of(value, {known->value - weight.nominal, known->u});
  }
  const Uncertain<Volume> known = volume_of(weight, weight.nominal + one.mass->value);
  if (weight.has_volume() && (is_check || known.u > Volume{})) {
    found.volume_en =
        normalised_error({one.volume->value * units::kg_m3, one.volume->u * units::kg_m3},
                         {known.value * units::kg_m3, known.u * units::kg_m3});
  }
}

}  // namespace

void evaluate_aerostatic(Result& result) {
  Findings& findings = result.findings;
  const Scheme& scheme = result.scheme;
  AerostaticResult found{problem_of(scheme)};
  found.details =
      fill_observations(scheme, result.run ? &*result.run : nullptr, found.problem, findings);
  const Problem& problem = found.problem;
  WeightIndex test = 0;
  while (design_of(problem).restraint_row[test]) ++test;

  // Where the air changes within a group, each reading needs the volume that is being sought.
  Scheme with_volume = scheme;
  with_volume.lab.weights[std::next(scheme.roles.begin(), static_cast<std::ptrdiff_t>(test))->first]
      .volume = solve_aerostatic(problem, test).volume;
  found.problem = problem_of(scheme);
  found.details =
      fill_observations(with_volume, result.run ? &*result.run : nullptr, found.problem, findings);
  const AerostaticSolution& solution = found.solution = solve_aerostatic(problem, test);
  found.convection_u = scheme.convection.u(problem.weights[test].nominal);
  found.chi_squared = test_of_fit(found);
  allow_for_excess(test, found, findings);

  WeightResult& one = result.weights.emplace_back(
      WeightResult{problem.weights[test], problem.roles[test], solution.mass_correction,
                   solution.conventional_correction, solution.volume});
  compare_with_known(found, one);
  one.judge_class();
  result.covariance_mg2 = {1, 1};
  result.covariance_mg2(0, 0) = std::pow(solution.mass_correction.u.in(units::mg), 2);

  if (found.chi_squared && !found.chi_squared->passed()) {
    result.findings.add(
        finding::line_misfit,
        fmt::format("The points scatter about the line more than their uncertainties allow: χ² = "
                    "{:.1f}; its limit is {:.1f}.",
                    found.chi_squared->value, found.chi_squared->limit));
  }
  const auto matters = [&](std::size_t /*row*/, Mass change) {
    return abs(change) >
           std::min(solution.mass_correction.u, solution.conventional_correction.u) / 2;
  };
  test_courses(scheme, problem, found.details, matters, findings);
  if (found.volume_en && !found.volume_en->passed()) {
    const bool fails = std::abs(found.volume_en->value) >
                       Agreement{.en_dof = solution.mass_correction.dof}.failing_en(2);
    result.findings.add(fails ? finding::volume_disagrees : finding::known_value_doubtful,
                        fmt::format("The volume of {} disagrees with its known value: En = {:.2f}.",
                                    one.weight.id, found.volume_en->value),
                        {.weights = {one.weight.id}});
  }
  const auto [least, most] = std::ranges::minmax(
      solution.points, {}, [](const AerostaticPoint& point) { return point.air_density.value; });
  if (const auto narrow = narrow_range(least.air_density.value, most.air_density.value))
    findings.add(finding::air_range_narrow, "Beware: " + *narrow + ".");
  if (found.convection_u == Mass{})
    findings.add(finding::convection_missing, "No 'convection' is given, so none is allowed for.");
  note_weight_assumptions(scheme, findings);
  result.method = std::move(found);
}

}  // namespace borda
