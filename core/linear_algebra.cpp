#include "core/linear_algebra.h"

#include <Eigen/Cholesky>
#include <Eigen/QR>

namespace borda::linear {
namespace {

using Dense = Eigen::MatrixXd;
using Qr = Eigen::ColPivHouseholderQR<Dense>;

Eigen::Index to_index(std::size_t size) {
  return static_cast<Eigen::Index>(size);
}

Eigen::Map<const Dense> view(const Matrix& matrix) {
  return {matrix.data(), to_index(matrix.rows()), to_index(matrix.columns())};
}

Matrix from_dense(const Dense& dense) {
  Matrix matrix(static_cast<std::size_t>(dense.rows()), static_cast<std::size_t>(dense.cols()));
  std::copy_n(dense.data(), dense.size(), matrix.data());
  return matrix;
}

Dense times_sparse(const Dense& matrix, std::span<const SparseVector> columns) {
  Dense result = Dense::Zero(matrix.rows(), to_index(columns.size()));
  for (std::size_t column = 0; column < columns.size(); ++column) {
    for (const Entry& entry : columns[column]) {
      result.col(to_index(column)) += entry.value * matrix.col(to_index(entry.index));
    }
  }
  return result;
}

Qr factorise(const Dense& matrix) {
  Qr qr(matrix.rows(), matrix.cols());
  qr.setThreshold(1e-10);
  qr.compute(matrix);
  return qr;
}

/// The two things that the QR factors of a design say about its observations.
struct Split {
  Dense estimator;  ///< X⁺.
  Dense closures;   ///< N': the combinations of observations that are zero but for error.
};

Split split(const Matrix& design) {
  const Qr qr = factorise(view(design));
  const Eigen::Index unknowns = qr.cols();
  if (qr.rank() < unknowns) throw Singular("the observations do not determine every unknown");
  const Dense q_transposed = Dense(qr.householderQ()).transpose();
  Dense solved = q_transposed.topRows(unknowns);
  qr.matrixR().topRows(unknowns).triangularView<Eigen::Upper>().solveInPlace(solved);
  return {qr.colsPermutation() * solved, q_transposed.bottomRows(qr.rows() - unknowns)};
}

}  // namespace

std::vector<double> product(const Matrix& matrix, std::span<const double> vector) {
  std::vector<double> result(matrix.rows());
  for (std::size_t column = 0; column < matrix.columns(); ++column) {
    for (std::size_t row = 0; row < matrix.rows(); ++row) {
      result[row] += matrix(row, column) * vector[column];
    }
  }
  return result;
}

Matrix product(const Matrix& matrix, std::span<const SparseVector> columns) {
  return from_dense(times_sparse(view(matrix), columns));
}

Matrix times_own_transpose(const Matrix& matrix) {
  Dense lower = Dense::Zero(to_index(matrix.rows()), to_index(matrix.rows()));
  if (matrix.columns() > 0) lower.selfadjointView<Eigen::Lower>().rankUpdate(view(matrix));
  return from_dense(lower.selfadjointView<Eigen::Lower>());
}

std::optional<Matrix> factorise_covariance(const Matrix& covariance) {
  if (covariance.rows() == 0) return Matrix{};
  // As correlations, so that a milligram weight is judged as closely as a kilogram beside it.
  const Eigen::VectorXd spread = view(covariance).diagonal().cwiseAbs().cwiseSqrt();
  const Eigen::VectorXd scale = (spread.array() > 0).select(spread.cwiseInverse(), 1);
  const Dense correlation = scale.asDiagonal() * view(covariance) * scale.asDiagonal();
  const Eigen::LDLT<Dense> ldlt(correlation);
  Dense factor = ldlt.matrixL();
  factor *= ldlt.vectorD().cwiseMax(0).cwiseSqrt().asDiagonal();
  factor = ldlt.transpositionsP().transpose() * factor;
  const Dense rebuilt = factor * factor.transpose();
  if (!((rebuilt - correlation).cwiseAbs().maxCoeff() < 1e-7)) return std::nullopt;
  return from_dense(spread.asDiagonal() * factor);
}

std::vector<std::size_t> undetermined_unknowns(const Matrix& design) {
  // An unknown is determined when no vector of the null space of X involves it.
  const Qr qr = factorise(view(design).transpose());
  const Dense null_space = Dense(qr.householderQ()).rightCols(qr.rows() - qr.rank());
  std::vector<std::size_t> open;
  for (std::size_t unknown = 0; unknown < design.columns(); ++unknown) {
    if (null_space.row(to_index(unknown)).norm() > 1e-11) open.push_back(unknown);
  }
  return open;
}

Matrix best_estimator(const Matrix& design, std::span<const SparseVector> errors) {
  const Split parts = split(design);
  if (parts.closures.rows() == 0) return from_dense(parts.estimator);
  // F is projected before it is squared: large errors that the unknowns absorb, such as a guessed
  // volume, then never meet the small ones in a sum.
  const Dense in_closures = times_sparse(parts.closures, errors);
  const Dense in_estimate = times_sparse(parts.estimator, errors);
  const Eigen::LLT<Dense> closure_covariance(in_closures * in_closures.transpose());
  if (closure_covariance.info() != Eigen::Success || closure_covariance.rcond() < 1e-15) {
    throw Singular("observations without uncertainty repeat each other");
  }
  const Dense shared = in_estimate * in_closures.transpose();
  return from_dense(parts.estimator - shared * closure_covariance.solve(parts.closures));
}

Matrix least_squares_estimator(const Matrix& design) {
  return from_dense(split(design).estimator);
}

}  // namespace borda::linear
