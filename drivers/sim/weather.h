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

 private:
  const Loop& loop_;
  Instant start_;
  Climate mean_;
  Climate swing_;
  std::array<double, 6> phases_{};
};

}  // namespace borda::sim
