#include "core/design.h"

#include <map>
#include <set>

#include "core/corrections.h"

namespace borda {

linear::SparseVector coefficients_of(const Load& a, const Load& b) {
  linear::SparseVector row;
  for (const WeightIndex index : a.weights) row.push_back({index, 1});
  for (const WeightIndex index : b.weights) row.push_back({index, -1});
  return row;
}

Mass nominal_difference(const Load& a, const Load& b, std::span<const Weight> weights) {
  const Mass plus = nominal_of(a, weights);
  const Mass minus = nominal_of(b, weights);
  return same_nominal(plus, minus) ? Mass{} : plus - minus;
}

Design design_of(const Problem& problem) {
  std::vector<linear::SparseVector> rows;
  for (const Observation& one : problem.observations) rows.push_back(coefficients_of(one.a, one.b));

  Design design;
  std::optional<std::size_t> sum_row;
  for (WeightIndex index = 0; index < problem.weights.size(); ++index) {
    const Role role = problem.roles[index];
    std::optional<std::size_t>& row = design.restraint_row.emplace_back();
    if (role == Role::reference && problem.estimator == Estimator::lagrange) {
      row = sum_row = sum_row.value_or(rows.size());
    } else if (role == Role::reference ||
               (role == Role::auxiliary && problem.weights[index].has_value())) {
      row = rows.size();
    }
    if (row == rows.size()) rows.emplace_back();
    if (row) rows[*row].push_back({index, 1});
  }
  for (const Combination& combination : problem.combinations) {
    design.combination_row.emplace_back();
    if (combination.role != Role::reference) continue;
    design.combination_row.back() = rows.size();
    rows.push_back(coefficients_of(combination.a, combination.b));
  }

  design.matrix = {rows.size(), problem.weights.size()};
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (const linear::Entry& entry : rows[row]) design.matrix(row, entry.index) = entry.value;
  }
  return design;
}

std::vector<double> observed_rows(const Problem& problem, const Design& design,
                                  std::span<const Mass> masses) {
  std::vector<double> rows(design.matrix.rows());
  for (std::size_t row = 0; row < problem.observations.size(); ++row) {
    const Observation& one = problem.observations[row];
    const Mass corrected = correct(one, problem, masses).corrected;
    rows[row] = (corrected - nominal_difference(one.a, one.b, problem.weights)).in(units::mg);
  }
  for (WeightIndex index = 0; index < problem.weights.size(); ++index) {
    if (const auto row = design.restraint_row[index]) {
      rows[*row] += certified_correction(problem.weights[index]).value().in(units::mg);
    }
  }
  for (std::size_t index = 0; index < problem.combinations.size(); ++index) {
    const Combination& one = problem.combinations[index];
    if (const auto row = design.combination_row[index]) {
      const Mass nominal = nominal_difference(one.a, one.b, problem.weights);
      rows[*row] = (one.mass.value().value - nominal).in(units::mg);
    }
  }
  return rows;
}

std::vector<linear::SparseVector> pieces_of(const Problem& problem) {
  std::map<std::pair<std::size_t, WeightIndex>, linear::SparseVector> in_parts;
  for (std::size_t row = 0; row < problem.observations.size(); ++row) {
    const Observation& one = problem.observations[row];
    for (const auto& [weight, sign] : coefficients_of(one.a, one.b))
      in_parts[{one.part, weight}].push_back({row, sign});
  }
  std::set<linear::SparseVector> pieces;
  for (auto& [key, signs] : in_parts) pieces.insert(std::move(signs));
  return {pieces.begin(), pieces.end()};
}

Determined determined_by(const Problem& problem, const linear::Factorised& design) {
  Determined found;
  for (WeightIndex index = 0; index < problem.weights.size(); ++index) {
    found.weights.push_back(design.determines({{index, 1}}));
  }
  for (const Combination& one : problem.combinations) {
    found.combinations.push_back(design.determines(coefficients_of(one.a, one.b)));
  }
  return found;
}

Determined determined_by(const Problem& problem, const Design& design) {
  if (!linear::has_plainly_full_rank(design.matrix))
    return determined_by(problem, linear::Factorised(design.matrix));
  return {std::vector(problem.weights.size(), true),
          std::vector(problem.combinations.size(), true)};
}

Problem part_alone(const Problem& problem, std::size_t part) {
  Problem alone = problem;
  alone.roles.assign(problem.weights.size(), Role::unknown);
  alone.combinations.clear();
  alone.observations.clear();
  alone.difference_correlations.clear();
  std::vector<std::size_t> new_row;
  for (const Observation& one : problem.observations) {
    new_row.push_back(alone.observations.size());
    if (one.part == part) alone.observations.push_back(one);
  }
  for (const Correlation& pair : problem.difference_correlations) {
    if (problem.observations[pair.first].part != part) continue;
    alone.difference_correlations.push_back({new_row[pair.first], new_row[pair.second], pair.r});
  }
  return alone;
}

}  // namespace borda
