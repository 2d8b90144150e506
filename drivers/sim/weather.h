#pragma once

#include <array>
#include <cstdint>

#include "core/air.h"
#include "drivers/async/loop.h"

namespace borda::sim {

/// The true air of a simulated room: a passing weather front, the day's warmth, and the cycling of
/// the air conditioning. It is a smooth function of the loop's time.
class Weather {
 public:
  /// Each quantity stays within `swing` of `mean`. The seed shifts the phases.
  Weather(const Loop& loop, Climate mean, Climate swing, std::uint64_t seed);

  [[nodiscard]] Climate now() const;

  /// A sudden change, as when a door is left open or the air conditioning fails.
  void set_mean(Climate mean) { mean_ = mean; }

  /// From now on the air is that of a closed chamber. Its pressure goes steadily to `target`, or at
  /// once without a rate.
  void pump(Pressure target, std::optional<Pressure> per_minute);
  /// It leaks towards the room's pressure, with this time constant.
  void set_leak(Duration time_constant) { leak_ = time_constant; }

 private:
  const Loop& loop_;
  Instant start_;
  Climate mean_;
  Climate swing_;
  std::array<double, 6> phases_{};

  struct Chamber {
    Instant since;
    Pressure from;
    Pressure target;
    Pressure per_minute;
  };
  std::optional<Chamber> chamber_;
  std::optional<Duration> leak_;
};

}  // namespace borda::sim
