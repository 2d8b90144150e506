#include "daemon/evaluation/unseen_errors.h"

#include <fmt/core.h>

#include <numbers>

#include "core/influence.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

/// The scatter of one cycle, or else of the comparison. A typed-in `u` says nothing of it.
Mass scatter_of(const Scheme& scheme, const DesignResult& design, std::size_t row) {
  const Observation& one = design.problem.observations[row];
  if (one.cycle_sd > Mass{}) return one.cycle_sd;
  if (const auto& own = design.details[row].scatter; own && !one.accepted_sd)
    return one.scale() * own->sd;
  return scheme.comparisons[row].u ? Mass{} : one.scale() * one.difference.u;
}

/// The calibrated weights that these errors would move by more than `share` of their standard
/// uncertainty.
std::vector<WeightIndex> moved_by(const DesignResult& design,
                                  std::span<const linear::SparseVector> errors, double share) {
  const std::vector<Mass> effects = effects_of(design.solution, errors);
  std::vector<WeightIndex> moved;
  for (WeightIndex index = 0; index < effects.size(); ++index) {
    const WeightSolution& solved = design.solution.weights[index];
    if (solved.determined && design.problem.is_calibrated(index) &&
        effects[index] > std::max(share * solved.finer().u, 1e-9 * units::mg))
      moved.push_back(index);
  }
  return moved;
}

void warn_of_positions(const Scheme& scheme, const DesignResult& design, Findings& findings) {
  const Problem& problem = design.problem;
  std::map<std::pair<std::size_t, int>, linear::SparseVector> by_position;
  for (std::size_t row = 0; row < problem.observations.size(); ++row) {
    const Observation& one = problem.observations[row];
    const ComparatorModel& comparator = problem.comparator_of(one);
    if (!one.positions || one.position_group || comparator.eccentricity.u > Mass{} ||
        find_position_correction(comparator, one.positions))
      continue;
    const double size =
        2 * std::max({scatter_of(scheme, design, row), one.difference.u, comparator.resolution})
                .in(units::mg);
    by_position[{one.comparator, one.positions->a}].push_back({row, size});
    by_position[{one.comparator, one.positions->b}].push_back({row, -size});
  }
  std::vector<linear::SparseVector> errors;
  for (auto& [position, error] : by_position) errors.push_back(std::move(error));
  const auto ids = ids_of({moved_by(design, errors, 1)}, problem.weights);
  if (ids.empty()) return;
  findings.add(
      finding::positions_untested,
      fmt::format("The errors of the exchanger's positions are untested. Such an error leaves no "
                  "residual, and could be significant compared with the uncertainty of {}. Add "
                  "'interchange: true', or give the comparator's 'position_corrections'.",
                  list_of(ids)),
      {.weights = ids});
}

void warn_of_reproducibility(const Scheme& scheme, const DesignResult& design, Findings& findings) {
  const Problem& problem = design.problem;
  if (!design.judgement.fits.back().part) return;  // The parts have been held against each other.
  std::vector<linear::SparseVector> errors = pieces_of(problem);
  for (linear::SparseVector& error : errors) {
    for (auto& [row, size] : error) {
      const Observation& one = problem.observations[row];
      const bool is_stated = problem.process_of(one).between_sd ||
                             problem.convection_of(one.a.weights.front(), one.part).u > Mass{};
      size *= is_stated ? 0 : scatter_of(scheme, design, row).in(units::mg) / std::numbers::sqrt2;
    }
  }
  std::vector<WeightIndex> moved = moved_by(design, errors, 1.5);
  for (const ExtraTerm& term : problem.extra_terms)
    std::erase_if(moved, [&](WeightIndex index) {
      return term.cause.source == Source::process && term.u.contains(index);
    });
  if (moved.empty()) return;
  const auto ids = ids_of({moved}, problem.weights);
  findings.add(finding::reproducibility_unknown,
               fmt::format("The reproducibility from run to run is not known. A single run cannot "
                           "show it, and it could be significant compared with the uncertainty of "
                           "{}. Give the comparator's 'process: {{between_sd: ...}}', which 'borda "
                           "history' calculates, or give a 'process_u'.",
                           list_of(ids)),
               {.weights = ids});
}

/// Readings that scatter by less than half a digit do not show their rounding.
void warn_of_rounding(const Scheme& scheme, const DesignResult& design, Findings& findings) {
  std::vector<linear::SparseVector> errors;
  for (std::size_t row = 0; row < design.details.size(); ++row) {
    const Observation& one = design.problem.observations[row];
    const std::optional<Scatter>& scatter = design.details[row].scatter;
    if (!scatter || scheme.comparisons[row].u || one.accepted_sd ||
        design.problem.comparator_of(one).resolution > Mass{})
      continue;
    const Mass digit = last_digit_of(design.details[row].readings);
    if (scatter->sd < digit / 2)
      errors.push_back({{row, one.scale() * resolution_u({digit}).in(units::mg)}});
  }
  const auto ids = ids_of({moved_by(design, errors, 0.5)}, design.problem.weights);
  if (ids.empty()) return;
  findings.add(finding::resolution_missing,
               fmt::format("The readings scatter by less than their last digit, and the "
                           "uncertainty of {} has no term for their rounding. "
                           "Name a comparator with a 'resolution'.",
                           list_of(ids)),
               {.weights = ids});
}

}  // namespace

void warn_of_unseen_errors(const Scheme& scheme, const DesignResult& design, Findings& findings) {
  warn_of_positions(scheme, design, findings);
  warn_of_reproducibility(scheme, design, findings);
  warn_of_rounding(scheme, design, findings);
}

}  // namespace borda
