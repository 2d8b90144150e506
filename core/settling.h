#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/quantity.h"
#include "core/time.h"

/// When the loads of one loading have stopped drifting against each other.
///
/// A weight that is warmer or colder than the air has an apparent mass that dies away. Every look
/// at the loads is fitted with
///
///   value = zero of the look + mass of the load + its placement in that series
///           + a exp(−t/τ) + its error of volume × the air's density + noise
///
/// Each load has its own a, and all share τ. The placements are random, with the variance that
/// fits best, so that an ordinary scatter between comparisons is not taken for a drift.
namespace borda {

/// One cycle, in which some loads of equal nominal value were compared.
struct Look {
  struct Load {
    std::size_t index = 0;
    Mass value;  ///< From any zero, and corrected for buoyancy as far as that is known.
    int readings = 1;
  };

  std::vector<Load> loads;
  std::size_t series = 0;  ///< Its looks have the same loads, in the same order.
  Duration time{};         ///< From any origin.
  Density air;
};

struct Watch {
  std::vector<Look> looks;       ///< In the order of time.
  std::vector<Volume> volume_u;  ///< Of each load.
  Mass digit;
};

/// How good the result is meant to be, and so how much of a drift it can bear.
struct SettlingAim {
  double share_of_noise = 1;  ///< A comparison's repeatability over that of one reading.
  std::optional<Mass> goal;   ///< A standard uncertainty, which counts if it is smaller.
  Duration reading_time{};
};

struct Drift {
  std::size_t load = 0;  ///< The one that moves most against the others.
  Mass so_far;           ///< From the first look to the last.
  Mass remaining;        ///< After the last look.
  /// From then on, what remains is below half the noise of a reading, and moves the mean of a
  /// comparison by less than a third of its repeatability. It may lie before the last look.
  Duration over_at{};
};

enum class Caution {
  /// For a decision to begin counting. A drift needs less evidence, and is taken to die away as
  /// slowly as the looks allow.
  before_counting,
  /// For a decision to void cycles that count. The evidence must be strong, and the best fit must
  /// exceed twice what the result can bear.
  before_voiding,
};

/// Nothing if the looks show no drift beyond chance.
[[nodiscard]] std::optional<Drift> find_drift(const Watch& watch, const SettlingAim& aim,
                                              Caution caution);

}  // namespace borda
