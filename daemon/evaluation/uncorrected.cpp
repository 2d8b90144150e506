#include "daemon/evaluation/uncorrected.h"

#include <fmt/core.h>

#include <array>
#include <map>

#include "core/influence.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

void note_neglected_buoyancy(const DesignResult& design, Findings& findings) {
  const Problem& problem = design.problem;
  // Where the volumes are known and the air is not: at most what air a tenth off would do.
  std::vector<linear::SparseVector> bounded(1);
  std::vector<linear::SparseVector> unbounded;
  for (std::size_t row = 0; row < problem.observations.size(); ++row) {
    const Observation& one = problem.observations[row];
    const auto excess = excess_volume_of(one, problem.weights);
    if (!excess) {
      unbounded.push_back({{row, 1}});
    } else if (!one.air) {
      bounded.front().push_back({row, (conventional_air / 10 * excess->value).in(units::mg)});
      bounded.push_back({{row, (conventional_air / 10 * excess->u).in(units::mg)}});
    }
  }
  const std::vector<Mass> at_most = effects_of(design.solution, bounded);
  const std::vector<Mass> touched = effects_of(design.solution, unbounded);
  std::vector<std::string> ids;
  for (WeightIndex index = 0; index < problem.weights.size(); ++index) {
    const WeightSolution& solved = design.solution.weights[index];
    const auto allows = [index](const ExtraTerm& term) {
      return term.for_buoyancy && term.u.contains(index);
    };
    // A tenth of u adds half a per cent to it, which no certificate shows.
    if (problem.is_calibrated(index) && solved.determined &&
        std::ranges::none_of(problem.extra_terms, allows) &&
        (touched[index] > 1e-9 * units::mg || at_most[index] > solved.finer().u / 10))
      ids.push_back(problem.weights[index].id);
  }
  if (ids.empty()) return;
  findings.add(finding::buoyancy_neglected,
               fmt::format("No air buoyancy correction is applied, and the uncertainty of {} has "
                           "no term for that. Add a term with a 'relative_u' under "
                           "'extra_uncertainties', or give the 'air' and each weight's 'density'.",
                           list_of(ids)),
               {.weights = ids});
}

enum class Ignored { positions, gravity, sensitivity, adjustment, air, volumes };

constexpr std::array ignored_names{"'position_corrections'", "'gravity_gradient'",
                                   "'sensitivity'",          "'adjustment'",
                                   "the air's buoyancy",     "the buoyancy of the stated volumes"};

/// What each stated correction would have added to each row.
std::map<Ignored, linear::SparseVector> ignored_corrections(const Scheme& scheme,
                                                            const DesignResult& design) {
  Problem corrected = design.problem;
  corrected.corrections = Correcting::conventional;
  std::map<Ignored, linear::SparseVector> effects;
  for (std::size_t row = 0; row < corrected.observations.size(); ++row) {
    const Observation& one = corrected.observations[row];
    const auto add = [&](Ignored key, Mass effect) {
      if (abs(effect) > 1e-12 * units::mg) effects[key].push_back({row, effect.in(units::mg)});
    };
    const Corrections would = correct(one, corrected, design.solution.masses);
    add(Ignored::positions, would.position);
    add(Ignored::gravity, would.gravity);
    if (!one.sensitivity)
      add(corrected.comparator_of(one).sensitivity ? Ignored::sensitivity : Ignored::adjustment,
          (would.factor - 1) * one.difference.value);
    const Comparison& comparison = scheme.comparisons[row];
    const auto excess = excess_volume_of(one, corrected.weights);
    // A comparator shows no difference of true mass, so what was measured here has its buoyancy in
    // it.
    const bool has_buoyancy = comparison.air || comparison.to_measure() || comparison.stored_row ||
                              !comparison.air_per_reading.empty();
    if (excess)
      add(has_buoyancy ? Ignored::air : Ignored::volumes, conventional_air * excess->value);
  }
  return effects;
}

void note_ignored(const Scheme& scheme, const DesignResult& design, Findings& findings) {
  const Problem& problem = design.problem;
  // Such a laboratory seldom has differences of true mass, and a class is one of conventional mass.
  const bool suggests_conventional = std::ranges::any_of(problem.weights, [](const Weight& weight) {
    return weight.conventional_mass || weight.accuracy_class || weight.tolerance;
  });
  for (const auto& [key, effect] : ignored_corrections(scheme, design)) {
    const std::vector<Mass> effects = effects_of(design.solution, std::span(&effect, 1));
    std::vector<std::string> ids;
    Mass largest;
    for (WeightIndex index = 0; index < effects.size(); ++index) {
      const WeightSolution& solved = design.solution.weights[index];
      if (!solved.determined || !problem.is_calibrated(index)) continue;
      largest = std::max(largest, effects[index]);
      if (matters_beside(effects[index], solved.finer().u))
        ids.push_back(problem.weights[index].id);
    }
    const bool is_warning = !ids.empty() && (key != Ignored::volumes || suggests_conventional);
    findings.add(
        is_warning ? finding::correction_ignored : finding::taken_as_corrected,
        fmt::format("With 'corrections: none', the differences are taken as differences of true "
                    "mass. That leaves out {}, which would change a result by {}.{}",
                    ignored_names.at(static_cast<std::size_t>(key)), format_roughly(largest),
                    is_warning
                        ? " If the differences are as the balance indicated them, write "
                          "'corrections: conventional', or remove 'corrections' and give the air."
                        : ""),
        {.weights = ids});
  }
}

}  // namespace

void note_uncorrected(const Scheme& scheme, const DesignResult& design, Findings& findings) {
  if (scheme.is_conventional()) note_neglected_buoyancy(design, findings);
  if (scheme.corrections == Correcting::none) note_ignored(scheme, design, findings);
}

}  // namespace borda
