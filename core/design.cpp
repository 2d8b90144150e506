#include "core/design.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "core/corrections.h"

namespace borda {
namespace {

void copy_observations(const Problem& from, std::span<const std::size_t> rows, Problem& to) {
  to.observations.clear();
  to.difference_correlations.clear();
  std::map<std::size_t, std::size_t> new_row;
  for (const std::size_t row : rows) {
    new_row[row] = to.observations.size();
    to.observations.push_back(from.observations[row]);
  }
  for (const Correlation& pair : from.difference_correlations) {
    if (new_row.contains(pair.first) && new_row.contains(pair.second))
      to.difference_correlations.push_back({new_row[pair.first], new_row[pair.second], pair.r});
  }
}

void add_position_columns(const Problem& problem, std::vector<linear::SparseVector>& rows,
                          Design& design) {
  std::map<std::size_t, std::map<int, linear::SparseVector>> groups;
  for (std::size_t row = 0; row < problem.observations.size(); ++row) {
    const Observation& one = problem.observations[row];
    if (!one.position_group) continue;
    groups[*one.position_group][one.positions.value().a].push_back({row, 1});
    groups[*one.position_group][one.positions->b].push_back({row, -1});
  }
  for (const auto& [group, positions] : groups) {
    for (auto other = std::next(positions.begin()); other != positions.end(); ++other) {
      for (const auto& [row, sign] : other->second)
        rows[row].push_back({problem.weights.size() + design.position_columns.size(), sign});
      design.position_columns.push_back({group, {other->first, positions.begin()->first}});
    }
  }
}

}  // namespace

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

  add_position_columns(problem, rows, design);

  design.matrix = {rows.size(), problem.weights.size() + design.position_columns.size()};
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
      const Weight& weight = problem.weights[index];
      const Mass known = problem.is_conventional()
                             ? weight.conventional_mass.value().value - weight.nominal
                             : certified_correction(weight).value();
      rows[*row] += known.in(units::mg);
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
  using Signs = std::map<std::size_t, double>;
  std::map<std::tuple<std::size_t, std::size_t, WeightIndex>, Signs> in_parts;
  for (std::size_t row = 0; row < problem.observations.size(); ++row) {
    const Observation& one = problem.observations[row];
    for (const auto& [weight, sign] : coefficients_of(one.a, one.b))
      in_parts[{one.part, one.occasion, weight}][row] = sign;
  }
  std::set<Signs> seen;
  std::vector<linear::SparseVector> pieces;
  for (const auto& [key, signs] : in_parts) {
    if (!seen.insert(signs).second) continue;
    linear::SparseVector& piece = pieces.emplace_back();
    for (const auto& [row, sign] : signs) piece.push_back({row, sign});
  }
  return pieces;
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

std::vector<std::size_t> rows_of(const Problem& problem, std::optional<std::size_t> part) {
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < problem.observations.size(); ++row) {
    const Observation& one = problem.observations[row];
    if (!one.foreseen && one.part == part.value_or(one.part)) rows.push_back(row);
  }
  return rows;
}

std::size_t part_count(const Problem& problem) {
  return std::ranges::max_element(problem.observations, {}, &Observation::part)->part + 1;
}

Problem with_only(const Problem& problem, std::span<const std::size_t> rows) {
  Problem fewer = problem;
  copy_observations(problem, rows, fewer);
  return fewer;
}

Problem alone(const Problem& problem, std::span<const std::size_t> rows) {
  Problem fewer{.comparators = problem.comparators,
                .gravity = problem.gravity,
                .convection = problem.convection,
                .convection_of_parts = problem.convection_of_parts,
                .corrections = problem.corrections};
  copy_observations(problem, rows, fewer);
  std::map<WeightIndex, WeightIndex> index;
  for (Observation& one : fewer.observations) {
    for (const auto& [weight, sign] : coefficients_of(one.a, one.b)) {
      if (index.try_emplace(weight, index.size()).second)
        fewer.weights.push_back(problem.weights[weight]);
    }
    one.a = renumbered(one.a, index);
    one.b = renumbered(one.b, index);
  }
  fewer.roles.assign(fewer.weights.size(), Role::unknown);
  return fewer;
}

}  // namespace borda
