#include <fmt/format.h>

#include "core/excess.h"
#include "core/fit.h"
#include "core/influence.h"
#include "core/line_fit.h"
#include "core/statistics.h"
#include "daemon/evaluation/courses.h"
#include "daemon/evaluation/result.h"

namespace borda {
namespace {

/// Of a point's distance from the line, without the errors that all points share.
Mass own_u(const AerostaticSolution& solution, std::size_t index) {
  const AerostaticPoint& point = solution.points[index];
  return hypot(point.apparent.u, point.air_density.u * point.volume_difference);
}

/// The group that stands out from the scatter of the others, if one does.
std::optional<std::size_t> outlying_group(const AerostaticSolution& solution) {
  const std::size_t count = solution.points.size();
  std::vector<LinePoint> points;
  std::vector<linear::SparseVector> errors;
  std::vector<double> observed;
  for (std::size_t i = 0; i < count; ++i) {
    points.push_back(
        {solution.points[i].air_density.value.in(units::kg_m3), 0, solution.points[i].shares});
    errors.push_back({{i, own_u(solution, i).in(units::mg)}});
    observed.push_back(solution.points[i].apparent.value.in(units::mg));
  }
  const linear::Closure closure =
      linear::Factorised(design_of_lines(points, solution.weights.size()))
          .closure(errors, observed);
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
                           "χ² = {:.1f}, and its limit is {:.1f}.{}",
                           test.value, test.limit,
                           outlier ? fmt::format(" Group {} stands out.", *outlier + 1) : ""),
               {.comparisons = outlier ? std::vector{*outlier} : std::vector<std::size_t>{}});
}

/// As in a design, the groups may scatter about the line by more than their cycles show. The line
/// takes about an equal share from each. χ² stays that of the stated uncertainties.
void allow_for_excess(AerostaticResult& found, Findings& findings) {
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
  found.solution = solve_aerostatic(found.problem);
  found.solution.chi_squared = first.chi_squared;
  const auto is_about_as_good = [](const AerostaticWeight& now, const AerostaticWeight& before) {
    return now.volume.u <= notable_growth * before.volume.u &&
           now.mass_correction.u <= notable_growth * before.mass_correction.u;
  };
  if (!std::ranges::equal(found.solution.weights, first.weights, is_about_as_good)) {
    findings.add(finding::between_comparisons,
                 "The groups scatter more than their cycles explain. The budgets include that "
                 "scatter, and it increases an uncertainty by more than 10 %.");
  }
}

/// A value without an uncertainty may be no more than a guess, unless the weight is a check.
/// Gives the En of its volume.
std::optional<Statistic<double>> compare_with_known(WeightResult& one, Findings& findings) {
  const Weight& weight = one.weight;
  const bool is_check = one.role == Role::check;
  if (const auto known = weight.known(); known && (is_check || known->u > Mass{})) {
    const Assessed& value = weight.mass ? *one.mass : *one.conventional;
    one.agreement = agreement_of(value, {known->value - weight.nominal, known->u});
  }
  const Uncertain<Volume> known = volume_of(weight, weight.nominal + one.mass->value);
  if (!weight.has_volume() || (!is_check && known.u == Volume{})) return std::nullopt;
  const std::optional<Statistic<double>> en =
      normalised_error({one.volume->value * units::kg_m3, one.volume->u * units::kg_m3},
                       {known.value * units::kg_m3, known.u * units::kg_m3});
  if (en && !en->passed()) {
    const bool fails = std::abs(en->value) > Agreement{.en_dof = one.mass->dof}.failing_en(2);
    findings.add(fails ? finding::volume_disagrees : finding::known_value_doubtful,
                 fmt::format("The volume of {} disagrees with its known value: En = {:.2f}.",
                             weight.id, en->value),
                 {.weights = {weight.id}});
  }
  return en;
}

/// Where the air changes within a group, each reading needs the volumes that are being sought.
Scheme with_volumes_found(const Result& result) {
  Scheme scheme = result.scheme;
  Problem problem = problem_of(scheme);
  Findings told_later;
  std::ignore = fill_observations(scheme, result, problem, told_later);
  for (const AerostaticWeight& one : solve_aerostatic(problem).weights) {
    const auto role = std::next(scheme.roles.begin(), static_cast<std::ptrdiff_t>(one.index));
    scheme.lab.weights[role->first].volume = one.volume;
  }
  return scheme;
}

}  // namespace

void evaluate_aerostatic(Result& result) {
  Findings& findings = result.findings;
  const Scheme& scheme = result.scheme;
  AerostaticResult found{problem_of(scheme)};
  const Problem& problem = found.problem;
  found.details = fill_observations(with_volumes_found(result), result, found.problem, findings);
  const AerostaticSolution& solution = found.solution = solve_aerostatic(problem);
  allow_for_excess(found, findings);
  test_fit(found, findings);

  const auto matters = [&](std::size_t row, Mass change) {
    return std::ranges::any_of(solution.points[row].shares, [&](const linear::Entry& share) {
      const AerostaticWeight& one = solution.weights[share.index];
      return matters_beside(abs(change),
                            std::min(one.mass_correction.u, one.conventional_correction.u));
    });
  };
  test_courses(scheme, problem, found.details, matters, findings);
  for (const AerostaticWeight& solved : solution.weights) {
    WeightResult& one = result.weights.emplace_back(
        WeightResult{problem.weights[solved.index], problem.roles[solved.index],
                     solved.mass_correction, solved.conventional_correction, solved.volume});
    found.volume_ens.push_back(compare_with_known(one, findings));
    one.judge_class(scheme.lab.site);
  }
  result.covariance_mg2 = solution.covariance_mg2;
  const auto [least, most] = std::ranges::minmax(
      solution.points, {}, [](const AerostaticPoint& point) { return point.air_density.value; });
  if (const auto narrow = narrow_range(least.air_density.value, most.air_density.value))
    findings.add(finding::air_range_narrow,
                 "The result is very uncertain, because " + *narrow + ".");
  if (scheme.convection.u(units::kg) == Mass{})
    findings.add(finding::convection_missing,
                 "The scheme gives no 'convection', so the budgets have no term for convection.");
  note_weight_assumptions(scheme, findings);
  result.method = std::move(found);
}

}  // namespace borda
