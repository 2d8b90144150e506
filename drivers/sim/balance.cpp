#include "drivers/sim/balance.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace borda::sim {
namespace {

/// A load that is set down first reads this many scale intervals too high.
constexpr double first_swing = 200;
/// The balance calls itself stable within this many: too soon, as real ones do.
constexpr double stable_within = 3;

}  // namespace

std::string Shown::digits(Mass unit) const {
  const int decimals = std::max(0, static_cast<int>(std::ceil(-std::log10(step.in(unit)) - 1e-9)));
  return fmt::format("{:.{}f}", value.in(unit) + 0.0, decimals);
}

Balance::Balance(Loop& loop, const Weather& weather, BalanceSettings settings)
    : loop_(loop),
      weather_(weather),
      settings_(std::move(settings)),
      random_(settings_.seed),
      switched_on_(loop.now()),
      loaded_at_(loop.now()) {}

void Balance::tare() {
  zero_ -= indicate().value;
}

void Balance::load(Pile pile, Mass error) {
  const bool lightened = !pile.bodies.empty() && pile.bodies.size() < pile_.bodies.size();
  pile_ = std::move(pile);
  load_error_ = error + (lightened ? settings_.hysteresis : Mass{});
  loaded_at_ = loop_.now();
}

void Balance::restart(Mass zero_shift) {
  zero_ += zero_shift;
  if (on_restart) on_restart();
}

bool Balance::overloaded() const {
  Mass mass;
  for (const Body& body : pile_.bodies) mass += body.mass;
  // As on a real balance, the nominal capacity can be loaded with a little to spare.
  return mass > 1.002 * settings_.capacity;
}

Instant Balance::stable_from() const {
  return loaded_at_ +
         from_seconds(in_seconds(settings_.settling) * std::log(first_swing / stable_within));
}

Shown Balance::indicate() {
  if (display_ == Display::frozen && last_shown_) return *last_shown_;
  const Shown now = weigh();
  const std::optional<Shown> before = std::exchange(last_shown_, now);
  return display_ == Display::lagging ? before.value_or(now) : now;
}

Shown Balance::weigh() {
  const Climate climate = weather_.now();
  const Density air = air_density(climate);
  Mass mass;
  Mass buoyancy;
  for (const Body& body : pile_.bodies) {
    const Fraction growth = body.expansion * (climate.temperature - reference_temperature);
    mass += body.mass;
    buoyancy += air * body.volume * (units::one + growth);
  }
  if (overloaded()) return {.step = settings_.resolution, .overload = true};

  const Mass force = mass - buoyancy - mass * settings_.gravity_gradient * pile_.centre_height;
  Fraction scale = settings_.scale;
  if (settings_.adjusted_with) scale = scale * (units::one - air / *settings_.adjusted_with);

  const double on_pan = in_seconds(loop_.now() - loaded_at_);
  const double swing = settings_.settling > Duration{}
                           ? first_swing * std::exp(-on_pan / in_seconds(settings_.settling))
                           : 0;
  const double share = mass.in(settings_.capacity);
  Mass exact = force / scale + force * settings_.scale_error +
               4 * share * (1 - share) * settings_.nonlinearity + zero_ + built_in_ + load_error_ +
               swing * settings_.resolution +
               settings_.drift_per_hour * (in_seconds(loop_.now() - switched_on_) / 3600) +
               (settings_.noise_at ? settings_.noise_at(mass) : settings_.noise) *
                   std::normal_distribution<double>()(random_);

  if (pile_.passing_error) exact += pile_.passing_error();

  Mass step = settings_.resolution;
  if (!settings_.playback.empty()) {
    exact = settings_.playback.front();
    settings_.playback.pop_front();
    step = step / 10;  // A published reading may be a mean, with one more digit.
  }
  return {std::round(exact.in(step)) * step, step, loop_.now() >= stable_from()};
}

}  // namespace borda::sim
