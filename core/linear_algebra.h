#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <vector>

/// The few matrix problems that the core solves. Numbers here have no unit: callers work in one
/// unit throughout. Eigen stays behind this header.
namespace borda::linear {

/// A problem that has no unique solution.
class Singular : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A dense matrix, stored by columns and filled with zeros at first.
class Matrix {
 public:
  Matrix() = default;
  Matrix(std::size_t rows, std::size_t columns)
      : rows_(rows), columns_(columns), values_(rows * columns) {}

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  double& operator()(std::size_t row, std::size_t column) { return values_[column * rows_ + row]; }
  double operator()(std::size_t row, std::size_t column) const {
    return values_[column * rows_ + row];
  }
  [[nodiscard]] double* data() { return values_.data(); }
  [[nodiscard]] const double* data() const { return values_.data(); }

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<double> values_;
};

struct Entry {
  std::size_t index;
  double value;
};
/// A vector that is zero but for its entries. Entries of the same index add up.
using SparseVector = std::vector<Entry>;

[[nodiscard]] inline double dot(const SparseVector& sparse, std::span<const double> dense) {
  double sum = 0;
  for (const auto& [index, value] : sparse) sum += value * dense[index];
  return sum;
}

/// Adds `factor` times row' row, which is what an observation adds to a normal matrix.
inline void add_outer_product(Matrix& matrix, const SparseVector& row, double factor) {
  for (const auto& [i, one] : row) {
    for (const auto& [j, other] : row) matrix(i, j) += factor * one * other;
  }
}

[[nodiscard]] std::vector<double> product(const Matrix& matrix, std::span<const double> vector);

[[nodiscard]] Matrix product(const Matrix& left, const Matrix& right);

/// `matrix` times each of `columns`.
[[nodiscard]] Matrix product(const Matrix& matrix, std::span<const SparseVector> columns);

/// A A'.
[[nodiscard]] Matrix times_own_transpose(const Matrix& matrix);
/// L F F' L', where `errors` are the columns of F.
[[nodiscard]] Matrix covariance_through(const Matrix& estimator,
                                        std::span<const SparseVector> errors);

/// A matrix F with F F' = `covariance`, which may be singular. Nothing if no quantities can have
/// that covariance, because it has a negative eigenvalue.
[[nodiscard]] std::optional<Matrix> factorise_covariance(const Matrix& covariance);

/// The inverse of a small covariance matrix. Throws Singular.
[[nodiscard]] Matrix inverse_of_covariance(const Matrix& covariance);

/// Whether the columns are independent beyond any doubt that rounding could raise. For a sparse
/// design it is many times quicker than `Factorised`, which must decide where this says no.
[[nodiscard]] bool has_plainly_full_rank(const Matrix& design);

/// How well observations agree with each other, given their errors.
struct Closure {
  double chi_squared = 0;
  int dof = 0;

  struct Blunder {
    double size;   ///< By how much this observation differs from what all the others give.
    double score;  ///< That, over its own standard uncertainty (Baarda's w).
  };
  /// For each observation; nothing for one that no other checks.
  std::vector<std::optional<Blunder>> blunders;
  std::vector<double> weighted_residuals;  ///< Ψ⁻¹ times those of the best estimate.
  /// From the observations to `dof` misfits that are independent, and of variance 1.
  Matrix whitening;
};

/// The model y = X b + F z, where the z are independent and of variance 1. X need not have full
/// rank. `errors` are always the columns of F, and Ψ = F F'.
class Factorised {
 public:
  explicit Factorised(const Matrix& design);
  Factorised(const Factorised&) = delete;
  Factorised& operator=(const Factorised&) = delete;
  ~Factorised();

  /// The number of observations beyond those that are needed.
  [[nodiscard]] int dof() const;
  [[nodiscard]] bool determines_all() const;
  /// Whether this combination of the unknowns follows from y.
  [[nodiscard]] bool determines(const SparseVector& combination) const;
  /// Whether an error in this observation would show against the others.
  [[nodiscard]] bool checks(std::size_t row) const;
  /// Columns that span the changes of b which y cannot see.
  [[nodiscard]] Matrix null_space() const;

  /// X⁺, the estimator for independent observations of equal variance. Like the next, it gives an
  /// arbitrary value to whatever is not determined.
  [[nodiscard]] Matrix least_squares_estimator() const;

  /// The matrix L of the best linear unbiased estimate b = L y.
  ///
  /// Where Ψ is regular this is (X' Ψ⁻¹ X)⁻¹ X' Ψ⁻¹. It also holds where some observations are
  /// exact, which makes a restraint just one more row of X. With X = [Q N] R:
  ///
  ///   L = X⁺ (I − Ψ N (N' Ψ N)⁻¹ N'),   X⁺ = R⁻¹ Q'
  ///
  /// Throws Singular if exact observations repeat each other, as does the next.
  [[nodiscard]] Matrix best_estimator(std::span<const SparseVector> errors) const;

  /// χ² = y' N (N' Ψ N)⁻¹ N' y, which depends on no estimator.
  [[nodiscard]] Closure closure(std::span<const SparseVector> errors,
                                std::span<const double> observed) const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

/// The estimator that takes the rows stage by stage, from 0. Each stage is solved at its best while
/// all that the earlier ones determine is held fixed.
[[nodiscard]] Matrix staged_estimator(const Matrix& design, std::span<const SparseVector> errors,
                                      std::span<const std::size_t> stage_of_row);

}  // namespace borda::linear
