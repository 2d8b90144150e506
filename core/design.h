#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/linear_algebra.h"
#include "core/problem.h"

namespace borda {

/// The equations of a problem: one row for each observation (+1 for a, −1 for b), then the
/// restraints. Gauss-Markov has one restraint for each reference, Lagrange one for their sum. A
/// certified auxiliary weight has its own under both, and so has a combination that is a reference.
struct Design {
  linear::Matrix matrix;
  /// For each weight and combination whose certified value is used, the row that it goes into.
  std::vector<std::optional<std::size_t>> restraint_row;
  std::vector<std::optional<std::size_t>> combination_row;

  /// What position a adds to an indication beyond position b, the lowest of its group.
  struct PositionColumn {
    std::size_t group;
    Positions positions;
  };
  std::vector<PositionColumn> position_columns;  ///< They follow those of the weights.
};

[[nodiscard]] Design design_of(const Problem& problem);

/// The right-hand side in mg, as deviations from nominal. `masses` is as for `correct`.
[[nodiscard]] std::vector<double> observed_rows(const Problem& problem, const Design& design,
                                                std::span<const Mass> masses);

/// +1 for each weight of a, and −1 for each of b.
[[nodiscard]] linear::SparseVector coefficients_of(const Load& a, const Load& b);

/// The nominal value of a, minus that of b.
[[nodiscard]] Mass nominal_difference(const Load& a, const Load& b,
                                      std::span<const Weight> weights);

/// The signs in the observations of each piece that is handled in each part. A piece is a weight,
/// or a sum of weights that the part never takes apart.
[[nodiscard]] std::vector<linear::SparseVector> pieces_of(const Problem& problem);

/// What follows from the observations and the references.
struct Determined {
  std::vector<bool> weights;
  std::vector<bool> combinations;
};

[[nodiscard]] Determined determined_by(const Problem& problem, const linear::Factorised& design);
[[nodiscard]] Determined determined_by(const Problem& problem, const Design& design);

/// The observations of a part that have data, or without a `part` those of all.
[[nodiscard]] std::vector<std::size_t> rows_of(const Problem& problem,
                                               std::optional<std::size_t> part);

/// The number of parts, up to the last that has an observation.
[[nodiscard]] std::size_t part_count(const Problem& problem);

/// The same problem with only these observations, which are in order.
[[nodiscard]] Problem with_only(const Problem& problem, std::span<const std::size_t> rows);

/// The same with only the weights that they hold, and nothing known beforehand.
[[nodiscard]] Problem alone(const Problem& problem, std::span<const std::size_t> rows);

}  // namespace borda
