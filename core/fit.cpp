#include "core/fit.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/risks.h"
#include "core/statistics.h"

namespace borda {

// Nominal masses will do for the volumes: the rest is the same in all rows, and leaves no residual.
Fit::Fit(const Problem& problem)
    : design_(design_of(problem)),
      factorised_(design_.matrix),
      inputs_(error_inputs(problem, design_, nominals_of(problem.weights))),
      observed_(observed_rows(problem, design_, nominals_of(problem.weights))) {}

linear::Closure Fit::closure(const SourceFilter& wanted) const {
  return factorised_.closure(row_effects(inputs_, wanted), observed_);
}

double added_to_chi_squared(const linear::Closure& closure,
                            std::span<const linear::SparseVector> errors) {
  if (closure.dof == 0) return 0;
  const linear::Matrix misfits = linear::product(closure.whitening, errors);
  const std::span all(misfits.data(), misfits.rows() * misfits.columns());
  return std::inner_product(all.begin(), all.end(), all.begin(), 0.0);
}

Mass residual_sd(const linear::Closure& closure, std::span<const linear::SparseVector> errors) {
  std::vector<double> residuals(closure.weighted_residuals.size());
  for (const linear::SparseVector& error : errors) {
    const double size = linear::dot(error, closure.weighted_residuals);
    for (const auto& [row, effect] : error) residuals[row] += size * effect;
  }
  return std::sqrt(std::inner_product(residuals.begin(), residuals.end(), residuals.begin(), 0.0) /
                   closure.dof) *
         units::mg;
}

std::optional<double> dof_of_errors(const linear::Closure& closure,
                                    std::span<const ErrorInput> inputs, const SourceFilter& wanted,
                                    std::optional<std::size_t> row) {
  const auto is_used = [&](const ErrorInput& input) {
    return !wanted || wanted(input.cause.source);
  };
  const linear::Matrix& whitening = closure.whitening;
  if (!row) {
    // One poor estimate can raise χ² by itself, so theirs do not add up as in Welch-Satterthwaite.
    double doubt = 0;
    for (const ErrorInput& input : inputs) {
      if (input.cause.estimate && is_used(input))
        doubt += added_to_chi_squared(closure, std::span(&input.effect_mg, 1)) / closure.dof /
                 input.cause.estimate->dof;
    }
    return doubt > 1e-9 ? std::optional(1 / doubt) : std::nullopt;
  }
  std::vector<double> in_score(whitening.columns());
  for (std::size_t other = 0; other < in_score.size(); ++other) {
    for (std::size_t i = 0; i < whitening.rows(); ++i)
      in_score[other] += whitening(i, *row) * whitening(i, other);
  }
  std::vector<Cause> causes;
  std::vector<double> effects;
  for (const ErrorInput& input : inputs) {
    if (!is_used(input)) continue;
    causes.push_back(input.cause);
    effects.push_back(linear::dot(input.effect_mg, in_score) / std::sqrt(in_score[*row]));
  }
  return assess({}, causes, effects).dof;
}

double standing_out(const linear::Closure& closure, std::size_t row, double count,
                    const std::optional<VarianceEstimate>& own_scatter) {
  const double dof = std::min(closure.dof - 1.0, own_scatter ? own_scatter->dof : closure.dof);
  const double own = std::pow(closure.blunders[row].value().score, 2);
  const double rest = (closure.chi_squared - own) / (closure.dof - 1);
  // Never zero or infinite, even for made-up data that fit exactly.
  return std::sqrt(std::max(own, 1e-12) / std::max(rest, 1e-12)) /
         student_factor(1 - risk::excess_as_blunder / count, dof);
}

std::vector<std::size_t> suspects_of(const linear::Closure& closure, std::size_t first) {
  std::vector<std::size_t> rows;
  double highest = 0;
  for (std::size_t row = first; row < closure.blunders.size(); ++row) {
    if (!closure.blunders[row]) continue;
    rows.push_back(row);
    highest = std::max(highest, std::abs(closure.blunders[row]->score));
  }
  std::erase_if(rows, [&](std::size_t row) {
    return std::abs(closure.blunders[row]->score) < highest * (1 - 1e-6);
  });
  return rows;
}

}  // namespace borda
