#include "core/linear_algebra.h"

#include <Eigen/Cholesky>
#include <Eigen/QR>

namespace borda::linear {
namespace {

using Dense = Eigen::MatrixXd;
using Qr = Eigen::HouseholderQR<Dense>;

Eigen::Index to_index(std::size_t size) {
  return static_cast<Eigen::Index>(size);
}

Eigen::Map<const Dense> view(const Matrix& matrix) {
  return {matrix.data(), to_index(matrix.rows()), to_index(matrix.columns())};
}

Eigen::Map<Dense> access(Matrix& matrix) {
  return {matrix.data(), to_index(matrix.rows()), to_index(matrix.columns())};
}

template <class Expression>
Matrix from_dense(const Expression& dense) {
  Matrix matrix(static_cast<std::size_t>(dense.rows()), static_cast<std::size_t>(dense.cols()));
  access(matrix) = dense;
  return matrix;
}

Dense times_sparse(const Eigen::Ref<const Dense>& matrix, std::span<const SparseVector> columns) {
  Dense result = Dense::Zero(matrix.rows(), to_index(columns.size()));
  for (std::size_t column = 0; column < columns.size(); ++column) {
    for (const Entry& entry : columns[column]) {
      result.col(to_index(column)) += entry.value * matrix.col(to_index(entry.index));
    }
  }
  return result;
}

Eigen::LLT<Dense> factorise_closures(const Dense& in_closures) {
  Dense covariance = Dense::Zero(in_closures.rows(), in_closures.rows());
  if (in_closures.cols() > 0) covariance.selfadjointView<Eigen::Lower>().rankUpdate(in_closures);
  Eigen::LLT<Dense> factors(covariance);
  if (factors.info() != Eigen::Success || factors.rcond() < 1e-17) {
    throw Singular(
        "two observations without an uncertainty determine the same value, so they cannot be "
        "weighted");
  }
  return factors;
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

Matrix product(const Matrix& left, const Matrix& right) {
  return from_dense(view(left) * view(right));
}

Matrix times_own_transpose(const Matrix& matrix) {
  Dense lower = Dense::Zero(to_index(matrix.rows()), to_index(matrix.rows()));
  if (matrix.columns() > 0) lower.selfadjointView<Eigen::Lower>().rankUpdate(view(matrix));
  return from_dense(lower.selfadjointView<Eigen::Lower>());
}

Matrix covariance_through(const Matrix& estimator, std::span<const SparseVector> errors) {
  const auto through = view(estimator);
  Dense half = Dense::Zero(through.rows(), through.cols());  // L F F'
  Eigen::VectorXd variances = Eigen::VectorXd::Zero(through.rows());
  Eigen::VectorXd effect(through.rows());
  for (const SparseVector& error : errors) {
    effect.setZero();
    for (const auto& [row, size] : error) effect += size * through.col(to_index(row));
    for (const auto& [row, size] : error) half.col(to_index(row)) += size * effect;
    variances += effect.cwiseAbs2();
  }
  Matrix covariance(estimator.rows(), estimator.rows());
  auto full = access(covariance);
  full.triangularView<Eigen::Lower>() = half * through.transpose();
  full.triangularView<Eigen::StrictlyUpper>() = full.transpose();
  full.diagonal() = variances;  // As sums of squares, so that rounding leaves none below zero.
  return covariance;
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
  // 1e-7 is about the root of a double's precision, which a singular matrix can lose here.
  const Dense rebuilt = factor * factor.transpose();
  if (!((rebuilt - correlation).cwiseAbs().maxCoeff() < 1e-7)) return std::nullopt;
  return from_dense(spread.asDiagonal() * factor);
}

Matrix inverse_of_covariance(const Matrix& covariance) {
  const Eigen::LLT<Dense> factors(view(covariance));
  if (factors.info() != Eigen::Success) throw Singular("a covariance matrix is singular");
  return from_dense(factors.solve(Dense::Identity(factors.rows(), factors.cols())));
}

bool has_plainly_full_rank(const Matrix& design) {
  std::vector<SparseVector> columns(design.columns());
  for (std::size_t column = 0; column < design.columns(); ++column) {
    for (std::size_t row = 0; row < design.rows(); ++row) {
      if (design(row, column) != 0) columns[column].push_back({row, design(row, column)});
    }
  }
  const Eigen::LLT<Dense> factors(times_sparse(view(design).transpose(), columns));
  return factors.info() == Eigen::Success && factors.rcond() > 1e-9;
}

struct Factorised::Parts {
  Dense estimator;   ///< X⁺.
  Dense closures;    ///< N': the combinations of observations that are zero but for error.
  Dense null_space;  ///< Each column has length 1.
};

Factorised::Factorised(const Matrix& design) : parts_(std::make_unique<Parts>()) {
  constexpr double negligible = 1e-10;
  Qr qr(view(design));
  Eigen::Index rank = qr.cols();
  Eigen::PermutationMatrix<Eigen::Dynamic> order(rank);
  order.setIdentity();
  // Pivoting takes twice as long, and is needed only where the columns may be dependent.
  const Eigen::ArrayXd pivots = qr.matrixQR().diagonal().cwiseAbs();
  if (qr.rows() < rank || (pivots <= 1e4 * negligible * view(design).norm()).any()) {
    Eigen::ColPivHouseholderQR<Dense> pivoted(view(design));
    rank = pivoted.setThreshold(negligible).rank();
    order = pivoted.colsPermutation();
    qr.compute(view(design) * order);
  }
  const Eigen::Index open = qr.cols() - rank;
  const auto regular = qr.matrixQR().topLeftCorner(rank, rank).triangularView<Eigen::Upper>();
  const Dense q = qr.householderQ();
  parts_->closures = q.rightCols(qr.rows() - rank).transpose();

  Dense& solved = parts_->estimator.setZero(qr.cols(), qr.rows());
  solved.topRows(rank) = q.leftCols(rank).transpose();
  if (rank > 0) regular.solveInPlace(solved.topRows(rank));
  solved = order * solved;

  Dense unseen(qr.cols(), open);
  // Eigen's solver takes a reference to the first entry, even of an empty matrix.
  if (rank > 0 && open > 0)
    unseen.topRows(rank) = -regular.solve(qr.matrixQR().topRightCorner(rank, open));
  unseen.bottomRows(open).setIdentity();
  unseen.colwise().normalize();
  parts_->null_space = order * unseen;
}

Factorised::~Factorised() = default;

int Factorised::dof() const {
  return static_cast<int>(parts_->closures.rows());
}

bool Factorised::determines_all() const {
  return parts_->null_space.cols() == 0;
}

bool Factorised::determines(const SparseVector& combination) const {
  Eigen::RowVectorXd seen = Eigen::RowVectorXd::Zero(parts_->null_space.cols());
  for (const Entry& entry : combination) {
    seen += entry.value * parts_->null_space.row(to_index(entry.index));
  }
  return seen.norm() < 1e-11;
}

bool Factorised::checks(std::size_t row) const {
  return parts_->closures.col(to_index(row)).norm() > 1e-9;
}

Matrix Factorised::null_space() const {
  return from_dense(parts_->null_space);
}

Matrix Factorised::least_squares_estimator() const {
  return from_dense(parts_->estimator);
}

Matrix Factorised::best_estimator(std::span<const SparseVector> errors) const {
  if (dof() == 0) return least_squares_estimator();
  // F is projected before it is squared: large errors that the unknowns absorb, such as a guessed
  // volume, then never meet the small ones in a sum.
  const Dense in_closures = times_sparse(parts_->closures, errors);
  Dense shared = Dense::Zero(in_closures.rows(), parts_->closures.cols());  // N' Ψ
  for (std::size_t column = 0; column < errors.size(); ++column) {
    for (const Entry& entry : errors[column]) {
      shared.col(to_index(entry.index)) += entry.value * in_closures.col(to_index(column));
    }
  }
  const Dense in_estimate = parts_->estimator * shared.transpose();
  const Dense weighted = factorise_closures(in_closures).solve(parts_->closures);
  Matrix best = least_squares_estimator();
  access(best).noalias() -= in_estimate * weighted;
  return best;
}

Closure Factorised::closure(std::span<const SparseVector> errors,
                            std::span<const double> observed) const {
  Closure result{.dof = dof()};
  result.blunders.resize(observed.size());
  result.weighted_residuals.resize(observed.size());
  if (dof() == 0) return result;
  const auto factors = factorise_closures(times_sparse(parts_->closures, errors));
  const Dense whitened = factors.matrixL().solve(parts_->closures);
  const Eigen::VectorXd misfit =
      whitened * Eigen::Map<const Eigen::VectorXd>(observed.data(), to_index(observed.size()));
  result.chi_squared = misfit.squaredNorm();
  result.whitening = from_dense(whitened);
  for (std::size_t row = 0; row < observed.size(); ++row) {
    if (!checks(row)) continue;
    const double length = whitened.col(to_index(row)).norm();
    const double score = whitened.col(to_index(row)).dot(misfit) / length;
    result.blunders[row] = {score / length, score};
    result.weighted_residuals[row] = score * length;
  }
  return result;
}

Matrix staged_estimator(const Matrix& design, std::span<const SparseVector> errors,
                        std::span<const std::size_t> stage_of_row) {
  const Eigen::Index rows = to_index(design.rows());
  Dense estimator = Dense::Zero(to_index(design.columns()), rows);
  Dense open = Dense::Identity(estimator.rows(), estimator.rows());
  const std::size_t last = *std::ranges::max_element(stage_of_row);
  for (std::size_t stage = 0; stage <= last && open.cols() > 0; ++stage) {
    std::vector<std::size_t> place(design.rows());
    Dense choice = Dense::Zero(std::ranges::count(stage_of_row, stage), rows);
    for (std::size_t row = 0, next = 0; row < design.rows(); ++row) {
      if (stage_of_row[row] == stage) choice(to_index(place[row] = next++), to_index(row)) = 1;
    }
    std::vector<SparseVector> own(errors.size());
    for (std::size_t column = 0; column < errors.size(); ++column) {
      for (const Entry& entry : errors[column]) {
        if (stage_of_row[entry.index] != stage) continue;
        own[column].push_back({place[entry.index], entry.value});
      }
    }
    const Dense equations = choice * view(design);
    Dense reduced = equations * open;
    reduced = (reduced.array().abs() < 1e-12).select(0, reduced);
    if (reduced.isZero(0)) continue;
    const Factorised step(from_dense(reduced));
    const Dense unexplained = choice - equations * estimator;
    const Dense change = view(step.best_estimator(own)) * unexplained;
    estimator += open * change;
    open = Dense(open * view(step.null_space()));
  }
  return from_dense(estimator);
}

}  // namespace borda::linear
