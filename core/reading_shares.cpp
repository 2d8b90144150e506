#include "core/reading_shares.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace borda {
namespace {

linear::Matrix covariance_by_shares(const SharingProblem& problem,
                                    std::span<const std::size_t> chosen,
                                    std::span<const double> shares) {
  linear::Matrix information(problem.unknowns, problem.unknowns);
  for (std::size_t k = 0; k < chosen.size(); ++k) {
    for (const linear::SparseVector& row : problem.weighings[chosen[k]])
      linear::add_outer_product(information, row, shares[k]);
  }
  // A trace of a prior keeps it regular, and the restraint outweighs all readings.
  double largest = 0;
  for (std::size_t i = 0; i < problem.unknowns; ++i) {
    largest = std::max(largest, information(i, i));
    information(i, i) = information(i, i) * (1 + 1e-9) + 1e-30;
  }
  double length = 0;
  for (const auto& [i, value] : problem.restraint) length += value * value;
  linear::add_outer_product(information, problem.restraint, 1e4 * largest / length);
  return linear::inverse_of_covariance(information);
}

/// By how much one more reading of a weighing lowers the weighted sum of the variances.
double gain_of(const SharingProblem::Weighing& weighing, const linear::Matrix& covariance,
               std::span<const double> urgencies) {
  double gain = 0;
  for (const linear::SparseVector& row : weighing) {
    for (std::size_t k = 0; k < urgencies.size(); ++k) {
      double effect = 0;
      for (const auto& [i, value] : row) effect += value * covariance(i, k);
      gain += urgencies[k] * effect * effect;
    }
  }
  return gain;
}

void scale_to_one(std::vector<double>& values) {
  const double sum = std::accumulate(values.begin(), values.end(), 0.0);
  // None may vanish for good, since it could be needed again.
  for (double& value : values) value = std::max(value / sum, 1e-7);
}

}  // namespace

std::vector<double> readings_needed(const SharingProblem& problem,
                                    std::span<const std::size_t> chosen) {
  // For a decade, that brings the total within a few parts in a thousand of its limit.
  constexpr int steps = 120;
  std::vector<double> shares(chosen.size(), 1);
  std::vector<double> urgencies(problem.unknowns, 1);
  std::vector<double> best;
  double least = 0;
  for (int step = 0; step < steps; ++step) {
    scale_to_one(shares);
    const linear::Matrix covariance = covariance_by_shares(problem, chosen, shares);
    double worst = 0;
    for (std::size_t k = 0; k < problem.unknowns; ++k) {
      worst = std::max(worst, covariance(k, k));
      urgencies[k] *= covariance(k, k);
    }
    scale_to_one(urgencies);
    if (best.empty() || worst < least) {
      best = shares;
      least = worst;
    }
    for (std::size_t k = 0; k < chosen.size(); ++k)
      shares[k] *= std::sqrt(gain_of(problem.weighings[chosen[k]], covariance, urgencies));
  }
  for (double& share : best) share *= least;
  return best;
}

}  // namespace borda
