#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "core/linear_algebra.h"
#include "core/quantity.h"
#include "core/time.h"

namespace borda {

enum class CycleKind {
  abba,      ///< Separate cycles A B B A.
  aba,       ///< Separate cycles A B A.
  rtr,       ///< One series A B A B ... A, in which neighbouring cycles share a reading of A.
  circular,  ///< One series of rounds through any number of loads.
};

[[nodiscard]] std::string_view name_of(CycleKind kind);

/// The loads of one cycle in order: 0 is a, 1 is b. For `circular`, one round of `load_count`.
[[nodiscard]] std::vector<std::size_t> cycle_order(CycleKind kind, std::size_t load_count = 2);

struct SeriesReading {
  std::size_t load;
  Mass indication;
  Duration time;  ///< From any origin.
};

/// Readings taken without a break, so that one zero and one drift hold for all of them.
using Series = std::vector<SeriesReading>;

/// Arranges evenly spaced readings, given in the order of their cycles, as series. Nothing if
/// their number is not that of whole cycles.
[[nodiscard]] std::optional<std::vector<Series>> arrange_readings(std::span<const Mass> readings,
                                                                  CycleKind kind,
                                                                  std::size_t load_count);

/// A standard deviation with its degrees of freedom. With none, `sd` means nothing.
struct Scatter {
  Mass sd;
  int dof = 0;
};

/// What the readings of one comparison say.
struct Reduction {
  /// Each load minus the next. With two loads, the one difference a − b.
  std::vector<Mass> differences;
  /// Times the square of `scatter.sd`, the covariance of the differences.
  linear::Matrix variance_factors;
  /// Of the cycles' differences for ABBA and ABA; of single readings for the other kinds.
  Scatter scatter;
};

/// Removes zero and drift from the readings of one comparison by least squares. Each series is
///
///   indication = zero + value of its load + a polynomial in time of order `drift_order`.
///
/// Readings whose intervals agree within 0.25 s count as evenly spaced; a linear drift then gives
/// (A − B − B + A)/2 and (A + A)/2 − B exactly. ABBA and ABA cycles are averaged. RTR series are
/// combined by weight, which is the generalised least squares of Chander's thesis, section 4.3.
/// A series too short for the order is fitted with the highest order that it can carry.
///
/// Check: RTR readings 0, 123, 2, 126, 3, 130, 5, 131, 6 give −124.3 with variance factor 0.45.
[[nodiscard]] Reduction reduce(std::span<const Series> series, CycleKind kind, int drift_order);

/// The best estimate of each scatter, given that all come from the same process unless shown
/// otherwise: they are pooled, but for any that exceed the pool of the rest at the 1 % level.
[[nodiscard]] std::vector<Scatter> pool(std::span<const Scatter> scatters);

}  // namespace borda
