#include <fmt/format.h>

#include "core/excess.h"
#include "daemon/evaluation/courses.h"
#include "daemon/evaluation/design_assumptions.h"
#include "daemon/evaluation/unseen_errors.h"
#include "daemon/evaluation/verdict.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

void copy_stored_observations(const Scheme& scheme, const std::map<RunId, Result>& parts,
                              DesignResult& design) {
  for (std::size_t row = 0; row < scheme.comparisons.size(); ++row) {
    const Comparison& comparison = scheme.comparisons[row];
    if (!comparison.stored_row) continue;
    const RunId run = scheme.parts[comparison.part].run.value();
    const auto& stored = std::get<DesignResult>(parts.at(run).method);
    const Observation& source = stored.problem.observations[*comparison.stored_row];
    Observation& own = design.problem.observations[row];
    const Observation placed = std::exchange(own, source);
    own.a = placed.a;
    own.b = placed.b;
    own.comparator = placed.comparator;
    own.part = placed.part;
    own.position_group = placed.position_group;
    std::erase_if(own.found, [](const auto& error) { return is_excess(error.first); });
    const std::string suffix = fmt::format(" in run {}", run);
    if (own.estimate && !own.estimate->of_process) own.estimate->key += suffix;
    for (auto& [cause, error] : own.found) error.estimate.key += suffix;
    if (own.sensitivity) own.sensitivity->key += suffix;
    design.details[row] = stored.details[*comparison.stored_row];
    for (const Correlation& pair : stored.problem.difference_correlations) {
      if (pair.second != *comparison.stored_row) continue;
      design.problem.difference_correlations.push_back(
          {row - pair.second + pair.first, row, pair.r});
    }
  }
}

void solve_as_asked(const Scheme& scheme, DesignResult& design, Findings& findings) {
  const Solving& solving = scheme.solving;
  Problem& problem = design.problem;
  if (solving.type_a_from_fit) {
    take_repeatability_from_fit(problem);
    findings.add(finding::repeatability_from_fit,
                 "The repeatability is estimated from the residuals of the fit, so the tests of "
                 "those residuals can detect very little.");
  }
  add_settling(scheme, design.details, problem, findings);
  if (!solving.recalculation) design.excess_is_evident = add_excess_scatter(problem);
  design.solution = solve(problem);
  design.judgement = judge(problem, design.solution);
  if (!solving.recalculation) return;

  const auto failed =
      std::ranges::count(design.judgement.residuals, false, &Statistic<Mass>::passed);
  add_uncertainty_from_residuals(problem, design.judgement, *solving.recalculation);
  findings.add(finding::recalculated,
               fmt::format("The result was recalculated with u = |residual|{} added to {}. Before "
                           "that, {} of the residuals failed.",
                           solving.recalculation->rectangular ? "/√3" : "",
                           solving.recalculation->only_failed ? "each comparison that failed"
                                                              : "every comparison",
                           failed));
  design.solution = solve(problem);
  design.judgement = judge(problem, design.solution);
}

/// Whether every comparison of the weight whose cycles are known has as many as its class asks.
std::optional<bool> has_enough_cycles(const Scheme& scheme, const DesignResult& design,
                                      WeightIndex index) {
  std::optional<bool> enough;
  for (std::size_t row = 0; row < design.details.size(); ++row) {
    const CyclePattern cycle = scheme.comparisons[row].cycle;
    const int cycles = design.details[row].cycles * static_cast<int>(cycle.turns);
    if (cycles == 0 || design.solution.design.matrix(row, index) == 0) continue;
    const bool abba = cycle.kind == CycleKind::abba || cycle.kind == CycleKind::double_substitution;
    enough = enough.value_or(true) &&
             cycles >= least_cycles(design.problem.weights[index].accuracy_class.value(), abba);
  }
  return enough;
}

void add_weights(const DesignResult& design, Result& result, const std::stop_token& stop) {
  const Problem& problem = design.problem;
  const int trials = result.scheme.solving.monte_carlo_trials;
  std::vector<std::optional<Trials>> drawn(problem.weights.size());
  if (trials > 0) drawn = monte_carlo(problem, design.solution, trials, stop);

  std::vector<WeightIndex> reported;
  std::vector<std::string> left_out;
  for (WeightIndex index = 0; index < problem.weights.size(); ++index) {
    const WeightSolution& solved = design.solution.weights[index];
    if (!solved.determined) {
      left_out.push_back(problem.weights[index].id);
      continue;
    }
    reported.push_back(index);
    WeightResult& weight = result.weights.emplace_back(WeightResult{
        problem.weights[index], problem.roles[index], solved.mass_correction,
        solved.conventional_correction, solved.volume, design.judgement.weights[index]});
    if (problem.is_conventional()) weight.mass.reset();
    weight.trials = drawn[index];
    weight.judge_class(result.scheme.lab.site);
    if (weight.conformity && weight.weight.accuracy_class)
      weight.conformity->cycles_ok = has_enough_cycles(result.scheme, design, index);
  }
  if (reported.empty()) {
    result.findings.add(finding::differences_only,
                        "No weight is linked to a reference, so this result has only differences. "
                        "To get masses, solve this run together with other runs.");
  } else if (!left_out.empty()) {
    result.findings.add(finding::weights_undetermined,
                        fmt::format("The comparisons determine these weights only in sums with "
                                    "others, so they have no result of their own: {}.",
                                    list_of(left_out)),
                        {.weights = left_out});
  }
  result.covariance_mg2 = {reported.size(), reported.size()};
  for (std::size_t j = 0; j < reported.size(); ++j) {
    for (std::size_t i = 0; i < reported.size(); ++i) {
      result.covariance_mg2(i, j) = design.solution.covariance_mg2(reported[i], reported[j]);
    }
  }
  for (std::size_t index = 0; index < problem.combinations.size(); ++index) {
    if (!design.solution.determined_combinations[index]) continue;
    const Combination& one = problem.combinations[index];
    result.combinations.push_back(
        {{.id = one.name, .nominal = nominal_difference(one.a, one.b, problem.weights)},
         one.role,
         design.solution.combinations[index],
         {},
         {},
         design.judgement.combinations[index]});
    if (problem.is_conventional())
      std::swap(result.combinations.back().mass, result.combinations.back().conventional);
    if (one.b.weights.empty()) result.combinations.back().judge_class(result.scheme.lab.site);
  }
}

}  // namespace

void evaluate_design(Result& result, const std::map<RunId, Result>& parts,
                     const std::stop_token& stop) {
  Findings& findings = result.findings;
  const Scheme& scheme = result.scheme;
  DesignResult design{problem_of(scheme)};
  design.details = fill_observations(scheme, result, design.problem, findings);
  copy_stored_observations(scheme, parts, design);
  solve_as_asked(scheme, design, findings);
  add_weights(design, result, stop);
  add_fit_failures(scheme, design, findings);
  warn_of_unseen_errors(scheme, design, findings);
  note_design_assumptions(scheme, design, findings);
  result.method = std::move(design);
}

}  // namespace borda
