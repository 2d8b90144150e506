#include "drivers/sim/weather.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

namespace borda::sim {

Weather::Weather(const Loop& loop, Climate mean, Climate swing, std::uint64_t seed)
    : loop_(loop), start_(loop.now()), mean_(mean), swing_(swing) {
  std::mt19937_64 random(seed);
  std::uniform_real_distribution<double> turn(0, 1);
  for (double& phase : phases_) phase = turn(random);
}

Climate Weather::now() const {
  const double hours = in_seconds(loop_.now() - start_) / 3600;
  const auto wave = [&](std::size_t phase, double period_hours) {
    return std::sin(2 * std::numbers::pi * (hours / period_hours + phases_.at(phase)));
  };
  Climate air{mean_.temperature + swing_.temperature * (0.8 * wave(0, 24) + 0.2 * wave(1, 1.5)),
              mean_.pressure + swing_.pressure * (0.9 * wave(2, 40) + 0.1 * wave(3, 12)),
              mean_.humidity + swing_.humidity * (0.8 * wave(4, 24) + 0.2 * wave(5, 3)), mean_.co2};
  if (!chamber_) return air;
  const double seconds = in_seconds(loop_.now() - chamber_->since);
  const Pressure reach = chamber_->per_minute * (seconds / 60);
  const Pressure inside =
      chamber_->from + std::clamp(chamber_->target - chamber_->from, -reach, reach);
  air.pressure += (inside - air.pressure) * (leak_ ? std::exp(-seconds / in_seconds(*leak_)) : 1);
  return air;
}

void Weather::pump(Pressure target, std::optional<Pressure> per_minute) {
  chamber_ = {loop_.now(), per_minute ? now().pressure : target, target,
              per_minute.value_or(Pressure{})};
}

}  // namespace borda::sim
