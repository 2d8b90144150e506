#include "daemon/evaluation/design_assumptions.h"

#include <fmt/format.h>

#include "core/influence.h"
#include "daemon/evaluation/uncorrected.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

/// Whether this change of its variance would move an uncertainty by more than a tenth.
bool moves_by_a_tenth(const std::optional<Assessed>& value, double change_mg2) {
  if (!value || value->u == Mass{}) return false;
  const double ratio = 1 + change_mg2 / std::pow(value->u.in(units::mg), 2);
  return ratio > notable_growth * notable_growth || ratio < 0.9 * 0.9;
}

void note_volumes(const Scheme& scheme, const DesignResult& design, Findings& findings) {
  const Problem& problem = design.problem;
  auto stated = scheme.roles.begin();
  for (WeightIndex known = 0; known < problem.weights.size(); ++known) {
    const Weight& weight = scheme.lab.weights[(stated++)->first];
    const double r = likely_mass_volume_correlation(weight);
    if (r == 0 || !design.solution.design.restraint_row[known]) continue;
    const std::vector<Variances> changes =
        change_by_correlation(problem, design.solution, known, weight);
    std::vector<std::string> moved;
    for (WeightIndex index = 0; index < changes.size(); ++index) {
      const WeightSolution& solved = design.solution.weights[index];
      if (solved.determined &&
          (moves_by_a_tenth(solved.mass_correction, changes[index].mass_mg2) ||
           moves_by_a_tenth(solved.conventional_correction, changes[index].conventional_mg2)))
        moved.push_back(problem.weights[index].id);
    }
    if (moved.empty()) continue;
    findings.add(
        finding::mass_volume_correlation_missing,
        fmt::format("The mass and the volume of {} are taken as independent, and that affects the "
                    "uncertainty of {}. If that mass was measured in air, its correlation with the "
                    "volume is about {:.4g}. Give its 'mass_volume_correlation', or give its "
                    "'conventional_mass' in place of 'mass'.",
                    weight.id, list_of(moved), r),
        {.weights = {weight.id}});
  }
  const auto ids = ids_of({design.solution.volumes_not_inferred}, problem.weights);
  if (ids.empty() || problem.estimator != Estimator::gauss_markov) return;
  findings.add(
      finding::volume_not_inferred,
      fmt::format(
          "The changes of the air density during the run could give a better value for the volume "
          "of {}. Borda does not use that, and keeps the stated volume and its uncertainty.",
          list_of(ids)),
      {.weights = ids});
}

/// The weights whose uncertainty these lines raise by more than a tenth.
std::vector<std::string> raised_by(const DesignResult& design,
                                   std::initializer_list<Source> sources) {
  const auto is_raised = [&](const std::optional<Assessed>& value) {
    return value && value->u_of(sources) > Mass{} &&
           value->u > notable_growth * value->u_without(sources);
  };
  std::vector<std::string> ids;
  for (WeightIndex index = 0; index < design.problem.weights.size(); ++index) {
    const WeightSolution& solved = design.solution.weights[index];
    if (solved.determined &&
        (is_raised(solved.mass_correction) || is_raised(solved.conventional_correction)))
      ids.push_back(design.problem.weights[index].id);
  }
  return ids;
}

void note_excess(const DesignResult& design, Findings& findings) {
  const auto ids = raised_by(design, {Source::between_comparisons, Source::between_parts});
  if (ids.empty() && !design.excess_is_evident) return;
  findings.add(
      finding::between_comparisons,
      fmt::format("{} The budgets include a term for that{}.",
                  design.excess_is_evident
                      ? "The comparisons disagree by more than the scatter of their cycles "
                        "explains, so more cycles would hardly reduce the uncertainty."
                      : "The residuals leave room for a scatter between comparisons, which the "
                        "cycles would not show.",
                  ids.empty() ? ""
                              : ", which increases the uncertainty of " + list_of(ids) +
                                    " by more than 10 %"),
      {.weights = ids});
}

void note_rounding(const DesignResult& design, Findings& findings) {
  const Problem& problem = design.problem;
  const auto shows_rounding = [&](const Observation& one) {
    return one.cycle_sd > problem.comparator_of(one).resolution * 0.7;
  };
  if (std::ranges::none_of(problem.observations, shows_rounding)) return;
  const auto ids = raised_by(design, {Source::resolution});
  if (ids.empty()) return;
  findings.add(finding::rounding_counted_twice,
               fmt::format("The scatter of the readings already includes their rounding. As is "
                           "usual, the budget also has the line 'resolution', which increases the "
                           "uncertainty of {} by more than 10 %.",
                           list_of(ids)),
               {.weights = ids});
}

void note_design(const Scheme& scheme, const DesignResult& design, Findings& findings) {
  const Problem& problem = design.problem;
  std::vector<std::string> unchecked;
  Subject subject;
  for (std::size_t row = 0; row < problem.observations.size(); ++row) {
    if (design.solution.closure.blunders[row]) continue;
    unchecked.push_back(std::to_string(scheme.number_of(row)));
    subject.comparisons.push_back(row);
  }
  if (design.solution.closure.dof == 0) {
    findings.add(finding::no_spare_comparison,
                 "The design has no spare comparison, so an error in a comparison would leave no "
                 "residual and cannot be detected.");
  } else if (!unchecked.empty()) {
    findings.add(finding::comparison_unchecked,
                 fmt::format("The design cannot check comparison{} {}, because an error there "
                             "would leave no residual.",
                             unchecked.size() > 1 ? "s" : "", list_of(unchecked)),
                 subject);
  }
  const auto is_of_references = [&](const Correlation& pair) {
    return problem.roles[pair.first] == Role::reference &&
           problem.roles[pair.second] == Role::reference;
  };
  if (std::ranges::count(problem.roles, Role::reference) > 1 &&
      std::ranges::none_of(problem.reference_correlations, is_of_references)) {
    findings.add(finding::references_independent,
                 "No correlation is given for the references, so they are taken as independent.");
  }
  for (const Combination& one : problem.combinations) {
    if (one.role != Role::reference || one.mass->u > Mass{}) continue;
    findings.add(
        finding::mass_exact,
        fmt::format("No uncertainty is given, so Borda takes as exact the mass of {}.", one.name),
        {.weights = {one.name}});
  }
  for (const ComparisonDetail& detail : design.details) {
    if (detail.climate) note_climate_for_class(scheme, *detail.climate, findings);
  }
}

}  // namespace

void note_design_assumptions(const Scheme& scheme, const DesignResult& design, Findings& findings) {
  note_weight_assumptions(scheme, findings);
  note_uncorrected(scheme, design, findings);
  note_volumes(scheme, design, findings);
  note_excess(design, findings);
  note_rounding(design, findings);
  note_design(scheme, design, findings);
}

}  // namespace borda
