#include <fmt/format.h>

#include "core/excess.h"
#include "core/fit.h"
#include "core/influence.h"
#include "core/statistics.h"
#include "daemon/evaluation/courses.h"
#include "daemon/evaluation/result.h"

namespace borda {
namespace {

/// Of a point's distance from the line, without the errors that all points share.
Mass own_u(const AerostaticSolution& solution, std::size_t index) {
  const AerostaticPoint& point = solution.points[index];
  return hypot(point.apparent.u, point.air_density.u * solution.volume_difference);
}

/// The group that stands out from the scatter of the others, if one does.
std::optional<std::size_t> outlying_group(const AerostaticSolution& solution) {
  const std::size_t count = solution.points.size();
  linear::Matrix line(count, 2);
  std::vector<linear::SparseVector> errors;
  std::vector<double> observed;
  for (std::size_t i = 0; i < count; ++i) {
    line(i, 0) = 1;
    line(i, 1) = solution.points[i].air_density.value.in(units::kg_m3);
    errors.push_back({{i, own_u(solution, i).in(units::mg)}});
    observed.push_back(solution.points[i].apparent.value.in(units::mg));
  }
  const linear::Closure closure = linear::Factorised(line).closure(errors, observed);
  if (closure.dof < 2) return std::nullopt;
  const std::size_t worst = suspects_of(closure).front();
  return standing_out(closure, worst, static_cast<double>(count)) > 1 ? std::optional(worst)
                                                                      : std::nullopt;
}

/// χ² is held against its upper 1 % point, allowing for a repeatability that is itself an estimate.
/// Where that comes from the readings, and no group stands out, there is room for an ordinary
/// excess.
void test_fit(AerostaticResult& found, Findings& findings) {
  const int dof = found.solution.dof;
  if (dof == 0) return;
  const std::vector<Observation>& groups = found.problem.observations;
  const auto& estimate = groups.back().estimate;
  Statistic<double>& test = found.chi_squared.emplace(Statistic<double>{
      found.solution.chi_squared,
      dof *
          variance_ratio_limit(0.99, dof, estimate ? std::optional(estimate->dof) : std::nullopt)});
  if (test.passed()) return;
  const std::optional<std::size_t> outlier = outlying_group(found.solution);
  if (!outlier &&
      std::ranges::all_of(groups, [](const Observation& one) { return one.cycle_sd > Mass{}; }))
    test.limit *= 1 + ordinary_excess * ordinary_excess;
  if (test.passed()) return;
  findings.add(finding::line_misfit,
               fmt::format("The points scatter about the line more than their uncertainties allow: "
                           "χ² = {:.1f}; its limit is {:.1f}.{}",
                           test.value, test.limit,
                           outlier ? fmt::format(" Group {} stands out.", *outlier + 1) : ""),
               {.comparisons = outlier ? std::vector{*outlier} : std::vector<std::size_t>{}});
}

/// As in a design, the groups may scatter about the line by more than their cycles show. The line
/// takes about an equal share from each. χ² stays that of the stated uncertainties.
void allow_for_excess(WeightIndex test, AerostaticResult& found, Findings& findings) {
  const AerostaticSolution first = found.solution;
  std::vector<Observation>& groups = found.problem.observations;
  double gain = 0;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    if (const Mass u = own_u(first, i); u > Mass{})
      gain +=
          std::pow(groups[i].cycle_sd.in(u), 2) * first.dof / static_cast<double>(groups.size());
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
  allow_for_excess(test, found, findings);
  test_fit(found, findings);

  WeightResult& one = result.weights.emplace_back(
      WeightResult{problem.weights[test], problem.roles[test], solution.mass_correction,
                   solution.conventional_correction, solution.volume});
  compare_with_known(found, one);
  one.judge_class();
  result.covariance_mg2 = {1, 1};
  result.covariance_mg2(0, 0) = std::pow(solution.mass_correction.u.in(units::mg), 2);

  const auto matters = [&](std::size_t /*row*/, Mass change) {
    return matters_beside(abs(change),
                          std::min(solution.mass_correction.u, solution.conventional_correction.u));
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
