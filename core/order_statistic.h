#pragma once

#include <cstddef>
#include <limits>
#include <vector>

namespace borda {

/// The value that would have a given rank if a stream of values were sorted, without keeping them.
///
/// It keeps only the neighbours of where that rank lies so far, and counts the values below them
/// (Munro and Paterson's method for a random order). The values must be independent draws. The
/// result is then exact, but for a chance below 1e-12 of being a near neighbour.
///
/// Check: for the end of a 95.45 % interval among ten million values, it keeps at most 5800.
class OrderStatistic {
 public:
  /// The rank counts from 0, among the `count` values that will be added.
  OrderStatistic(std::size_t rank, std::size_t count);

  void add(double value);

  /// When all have been added.
  [[nodiscard]] double value();

  [[nodiscard]] std::size_t values_kept() const { return kept_.size(); }

 private:
  /// Sorts the kept values, and gives the place among them of the rank's share of those seen.
  std::size_t sort_and_locate();

  std::size_t rank_;
  std::size_t count_;
  std::size_t margin_;
  std::size_t seen_ = 0;
  std::size_t below_ = 0;
  double lowest_ = -std::numeric_limits<double>::infinity();
  double highest_ = std::numeric_limits<double>::infinity();
  std::vector<double> kept_;
};

}  // namespace borda
