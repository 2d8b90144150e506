#pragma once

#include <cstddef>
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

[[nodiscard]] std::vector<double> product(const Matrix& matrix, std::span<const double> vector);

/// `matrix` times each of `columns`.
[[nodiscard]] Matrix product(const Matrix& matrix, std::span<const SparseVector> columns);

/// A A'.
[[nodiscard]] Matrix times_own_transpose(const Matrix& matrix);

/// A matrix F with F F' = `covariance`, which may be singular. Nothing if no quantities can have
/// that covariance, because it has a negative eigenvalue.
[[nodiscard]] std::optional<Matrix> factorise_covariance(const Matrix& covariance);

/// The unknowns that y = X b leaves open, whatever y is.
[[nodiscard]] std::vector<std::size_t> undetermined_unknowns(const Matrix& design);

/// The matrix L of the best linear unbiased estimate b = L y for y = X b + F z, where `errors` are
/// the columns of F and the z are independent, of variance 1.
///
/// Where F F' is regular this is (X' Ψ⁻¹ X)⁻¹ X' Ψ⁻¹ with Ψ = F F'. It also holds where some
/// observations are exact, which makes a restraint just one more row of X. With X = [Q N] R:
///
///   L = X⁺ (I − Ψ N (N' Ψ N)⁻¹ N'),   X⁺ = R⁻¹ Q'
///
/// Throws Singular if X has not full column rank, or if exact observations repeat each other.
[[nodiscard]] Matrix best_estimator(const Matrix& design, std::span<const SparseVector> errors);

/// The same for independent observations of equal variance: X⁺.
[[nodiscard]] Matrix least_squares_estimator(const Matrix& design);

}  // namespace borda::linear
