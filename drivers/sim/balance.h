#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include "core/weight.h"
#include "drivers/sim/weather.h"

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
  std::function<Mass()> passing_error;  ///< What it seems to weigh more at the moment, if anything.
};

struct BalanceSettings {
  Mass capacity;
  Mass resolution;
  Mass noise;                               ///< Standard deviation of one reading.
  std::function<Mass(Mass load)> noise_at;  ///< In its place, where it depends on the load.
  Mass drift_per_hour;                      ///< Of the zero.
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

/// What a display shows.
struct Shown {
  Mass value;  ///< Rounded.
  Mass step;
  bool stable = false;
  bool overload = false;

  /// With as many decimals as the step has in that unit.
  [[nodiscard]] std::string digits(Mass unit = units::g) const;
};

/// A comparator's mechanism. See speakers.h for its protocols.
class Balance {
 public:
  Balance(Loop& loop, const Weather& weather, BalanceSettings settings);

  [[nodiscard]] Shown indicate();
  [[nodiscard]] Instant stable_from() const;
  [[nodiscard]] Duration adjustment_time() const { return 20 * settings_.settling; }
  [[nodiscard]] Mass capacity() const { return settings_.capacity; }
  [[nodiscard]] Mass resolution() const { return settings_.resolution; }
  [[nodiscard]] bool overloaded() const;
  /// Makes the load that is on the pan read zero.
  void tare();
  /// Added to every indication, as weights inside the housing are.
  void set_built_in(Mass mass) { built_in_ = mass; }
  std::function<void()> on_restart;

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
  /// Someone presses a key, and nothing announces the new zero.
  void shift_zero(Mass shift) { zero_ += shift; }

  enum class Display {
    live,
    frozen,   ///< It repeats its last indication.
    lagging,  ///< It gives the indication before the one that is asked for.
  };
  void set_display(Display display) { display_ = display; }

 private:
  [[nodiscard]] Shown weigh();

  Loop& loop_;
  const Weather& weather_;
  BalanceSettings settings_;
  std::mt19937_64 random_;
  Instant switched_on_;
  Pile pile_;
  Mass load_error_;
  Mass zero_;
  Instant loaded_at_;
  Mass built_in_;
  Display display_ = Display::live;
  std::optional<Shown> last_shown_;
};

}  // namespace borda::sim
