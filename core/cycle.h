#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/linear_algebra.h"
#include "core/quantity.h"
#include "core/time.h"

namespace borda {

enum class CycleKind {
  abba,         ///< Separate cycles A B B A.
  aba,          ///< Separate cycles A B A, or longer ones: A B A B A, A B C A B C A.
  one_to_many,  ///< Separate cycles A B1 ... Bn A.
  /// Separate cycles A B B A, the last two with a sensitivity weight added.
  double_substitution,
  rtr,       ///< One series A B A B ... A, in which neighbouring cycles share a reading of A.
  circular,  ///< The same with any number of loads. Typed-in rounds need not end with A.
};

/// What is on the pan for one reading of a cycle.
struct Side {
  std::size_t load = 0;  ///< 0 is a.
  bool with_sensitivity_weight = false;
  friend bool operator==(Side, Side) = default;
};

/// "A", "B", "C" and so on, with a "+" for the sensitivity weight.
[[nodiscard]] std::string name_of(Side side);
[[nodiscard]] Side side_named(std::string_view name);

struct CyclePattern {
  CycleKind kind = CycleKind::abba;
  std::size_t loads = 2;
  std::size_t turns = 1;  ///< How often B is read in a cycle of the kind `aba`.
  friend bool operator==(CyclePattern, CyclePattern) = default;

  [[nodiscard]] std::string name() const;
  /// The readings of one cycle.
  [[nodiscard]] std::vector<Side> order() const;
  [[nodiscard]] bool is_one_series() const {
    return kind == CycleKind::rtr || kind == CycleKind::circular;
  }
  /// Whether a cycle is too short to show a scatter of its own, and so counts as one observation,
  /// as in OIML R 111-1, C.6.1.
  [[nodiscard]] bool counts_cycles() const { return !is_one_series() && turns == 1; }
  /// The loads a and b of each of its `loads` − 1 differences: each load and the next if it is
  /// circular, and otherwise A and each other.
  [[nodiscard]] std::pair<std::size_t, std::size_t> pair(std::size_t index) const {
    return {kind == CycleKind::circular ? index : 0, index + 1};
  }
};

/// The pattern of the kind `abba` or `aba` that these capitals spell, if any.
[[nodiscard]] std::optional<CyclePattern> cycle_spelled(std::string_view letters);

struct SeriesReading {
  Side side;
  Mass indication;
  Duration time;  ///< From any origin.
};

/// Readings taken without a break, so that one zero and one drift hold for all of them.
using Series = std::vector<SeriesReading>;

/// Arranges evenly spaced readings, given in the order of their cycles, as series. Nothing if
/// their number is not that of whole cycles.
[[nodiscard]] std::optional<std::vector<Series>> arrange_readings(std::span<const Mass> readings,
                                                                  CyclePattern pattern);

/// A standard deviation with its degrees of freedom. With none, `sd` means nothing.
struct Scatter {
  Mass sd;
  int dof = 0;
};

/// What the readings of one comparison say.
struct Reduction {
  /// One for each of the pattern's pairs.
  std::vector<Mass> differences;
  /// Times the square of `scatter.sd`, the covariance of the differences.
  linear::Matrix variance_factors;
  /// Of the cycles' differences where the pattern counts cycles; otherwise of single readings.
  Scatter scatter;
  /// What the sensitivity weight adds to the indication. One cycle gives it with five times the
  /// variance of a difference.
  Mass deflection;

  /// The standard uncertainty of a difference over `scatter.sd`.
  [[nodiscard]] double u_factor(std::size_t pair) const {
    return std::sqrt(variance_factors(pair, pair));
  }
};

/// Removes zero and drift from the readings of one comparison by least squares. Each series is
///
///   indication = zero + value of its load + a polynomial in time of order `drift_order`.
///
/// Readings whose intervals agree within 0.25 s count as evenly spaced; a linear drift then gives
/// (A − B − B + A)/2 and (A + A)/2 − B exactly. Short cycles are averaged. Longer series are
/// combined by weight, which is the generalised least squares of Chander's thesis, section 4.3.
/// A series too short for the order is fitted with the highest order that it can carry.
///
/// Check: RTR readings 0, 123, 2, 126, 3, 130, 5, 131, 6 give −124.3 with variance factor 0.45.
[[nodiscard]] Reduction reduce(std::span<const Series> series, CyclePattern pattern,
                               int drift_order);

/// The scatter of one short cycle's difference, by how far its readings are off a linear drift.
///
/// Check: A B B A of 0, 11, 12 and 1 gives (0 − 33 + 36 − 1)/√20 = 0.447, with one degree of
/// freedom.
[[nodiscard]] Scatter misfit_of(const Series& cycle, CyclePattern pattern);

/// A minus each other load, by one series with a linear drift.
[[nodiscard]] std::vector<Mass> differences_from_a(const Series& series);

struct PooledScatter {
  Mass sd;
  double dof = 0;
  double apart = 0;  ///< 0 if it is that of the pool, 1 if it is its own.
};

/// The best estimate of each scatter, given that all come from the same process unless shown
/// otherwise. One begins to leave the pool where it exceeds the rest by more than the largest would
/// once in 50, and has left it at once in 200.
[[nodiscard]] std::vector<PooledScatter> pool(std::span<const Scatter> scatters);

/// The same standard deviations, drawn towards their geometric mean as far as chance explains their
/// differences: those of one process become nearly equal, and those of different balances stay
/// apart. Each must be above zero.
[[nodiscard]] std::vector<Mass> without_chance(std::span<const PooledScatter> scatters);

}  // namespace borda
