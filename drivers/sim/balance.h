#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include "core/weight.h"
#include "drivers/sim/weather.h"
#include "drivers/sim/wire.h"

namespace borda::sim {

/// A weight as it truly is.
struct Body {
  Mass mass;
  Volume volume;  ///< At 20 °C.
  PerKelvin expansion;
};

/// Weights that stand together.
struct Pile {
  std::vector<Body> bodies;
  Length centre_height;
};

struct BalanceSettings {
  std::string serial_number;
  Mass capacity;
  Mass resolution;
  Mass noise;           ///< Standard deviation of one reading.
  Mass drift_per_hour;  ///< Of the zero.
  Duration settling{};  ///< Time constant of the swing after a load is set down.
  /// The mass that makes it indicate one more, per unit; in air, times (1 − ρa/`adjusted_with`).
  Fraction scale = units::one;
  std::optional<Density> adjusted_with = conventional_density;
  PerLength gravity_gradient;
  std::uint64_t seed = 1;

  Fraction scale_error;  ///< Beyond `scale`, which the lab file knows of.
  Mass nonlinearity;     ///< At half the capacity. It is a parabola that vanishes at both ends.
  Mass hysteresis;       ///< Added when a load has been lightened.
  std::deque<Mass> playback;  ///< Indications to give before any of its own.
};

/// A comparator that answers MT-SICS: `@`, `I2`, `I4`, `S`, `SI` and `C3`.
class Balance {
 public:
  Balance(Loop& loop, Wire& wire, const Weather& weather, BalanceSettings settings);

  /// Replaces what is on the pan. `error` is added to the indication while it stays there.
  void load(Pile pile, Mass error = {});
  void unload() { load({}); }
  [[nodiscard]] bool loaded() const { return !pile_.bodies.empty(); }

  /// A power cut: it forgets what it was asked, moves its zero and announces itself.
  void restart(Mass zero_shift);
  void play_back(const std::vector<Mass>& indications) {
    settings_.playback.assign(indications.begin(), indications.end());
  }
  /// A knock: the load that is on the pan reads off by this much.
  void disturb(Mass error) { load_error_ += error; }

 private:
  bool handle(std::string_view command);
  [[nodiscard]] Instant stable_from() const;
  void say_weight();

  Loop& loop_;
  Wire& wire_;
  const Weather& weather_;
  BalanceSettings settings_;
  std::mt19937_64 random_;
  Instant switched_on_;
  Pile pile_;
  Mass load_error_;
  Mass zero_;
  Instant loaded_at_;
  Timer pending_;
};

}  // namespace borda::sim
