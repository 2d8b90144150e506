#include "core/settling.h"

#include <algorithm>
#include <cmath>

#include "core/decay_fit.h"
#include "core/statistics.h"

namespace borda {
namespace {

using namespace std::chrono_literals;

/// With fewer degrees of freedom, a curve can be fitted to almost anything.
constexpr int least_decay_dof = 4;

/// The model without a drift, and with each time constant that is tried.
struct DecayFits {
  DecayFit steady;
  std::vector<DecayFit> decaying;

  [[nodiscard]] const DecayFit& best() const {
    return *std::ranges::min_element(decaying, {}, &DecayFit::cost_mg2);
  }

  /// Fisher's F. A digit can flip and stay, so the noise is never taken to be below half of one.
  [[nodiscard]] bool show_drift(double risk, Mass digit) const {
    const DecayFit& fit = best();
    if (fit.dof < least_decay_dof) return false;
    const int unknowns = steady.dof - fit.dof;
    const double variance_mg2 =
        std::max(fit.cost_mg2 / fit.dof, std::pow(digit.in(units::mg) / 2, 2));
    return steady.cost_mg2 - fit.cost_mg2 >
           unknowns * variance_mg2 * variance_ratio_limit(1 - risk, unknowns, fit.dof);
  }
};

/// The time constants run from about one round of readings to 8 h, which is twice what the watch on
/// loads allows a kilogram (docs/watch.md).
DecayFits fit_decays(const Watch& watch, std::optional<Mass> noise, double step = 1.25) {
  DecayFits fits{fit_decay(watch, std::nullopt, noise)};
  for (Duration constant = 8h; constant > 2min;
       constant = from_seconds(in_seconds(constant) / step))
    fits.decaying.push_back(fit_decay(watch, constant, noise));
  return fits;
}

Mass noise_of(const DecayFit& fit, const Watch& watch) {
  return std::max(fit.noise(), watch.digit / 2);
}

/// A knock would pass for noise, and hide a drift. So a look is left out if chance would put it so
/// far off less than once in 10 000, as a disturbed cycle is.
DecayFits fit_without_knocks(Watch& watch) {
  for (;;) {
    const Mass rough_noise = noise_of(fit_decays(watch, std::nullopt, 3).best(), watch);
    DecayFits fits = fit_decays(watch, rough_noise);
    const DecayFit& fit = fits.best();
    const auto worst = std::ranges::max_element(fit.misfits_mg2);
    const auto look = watch.looks.begin() + (worst - fit.misfits_mg2.begin());
    const int own = static_cast<int>(look->loads.size()) - 1;
    const int rest = fit.dof - own;
    if (rest < least_decay_dof) return fits;
    const double variance_mg2 =
        std::max((fit.squares_mg2 - *worst) / rest, std::pow(watch.digit.in(units::mg) / 2, 2));
    if (*worst <= own * variance_mg2 * variance_ratio_limit(1 - 1e-4, own, rest)) return fits;
    watch.looks.erase(look);
  }
}

/// The widest spread of the amplitudes among loads that are compared, and the load that lies
/// furthest from the middle one there.
std::pair<Mass, std::size_t> widest_spread(const Watch& watch, const DecayFit& fit) {
  std::pair<Mass, std::size_t> widest;
  for (const Look& look : watch.looks) {
    std::vector<std::pair<Mass, std::size_t>> own;
    for (const Look::Load& load : look.loads)
      own.emplace_back(fit.amplitudes[load.index], load.index);
    std::ranges::sort(own);
    const Mass middle = own[own.size() / 2].first;
    const Mass spread = own.back().first - own.front().first;
    // Of two loads that is the lighter one, which is what a warm weight seems to be.
    const bool is_last = own.back().first - middle > middle - own.front().first;
    if (spread > widest.first) widest = {spread, (is_last ? own.back() : own.front()).second};
  }
  return widest;
}

/// A bias of a third of u widens the true error by 5 %, which is within the rounding of any U. One
/// of half a reading's noise is lost among the first cycles, so that no trend is found in them.
Mass bearable(const SettlingAim& aim, Mass noise, Duration time_constant) {
  const Mass u = std::min(aim.share_of_noise * noise, aim.goal.value_or(noise));
  // The difference of two loads after n readings has the variance 4 noise² / n.
  const double spans =
      4 * std::pow(noise.in(u), 2) * in_seconds(aim.reading_time) / in_seconds(time_constant);
  const double mean_share = spans > 0 ? -std::expm1(-spans) / spans : 1;
  return std::min(noise / 2, u / 3 / mean_share);
}

Drift drift_by(const Watch& watch, const DecayFit& fit, Mass limit) {
  const auto [amplitude, load] = widest_spread(watch, fit);
  const Duration first = watch.looks.front().time;
  const double constant_s = in_seconds(fit.time_constant.value());
  const Mass remaining =
      amplitude * std::exp(-in_seconds(watch.looks.back().time - first) / constant_s);
  return {load, amplitude - remaining, remaining,
          first + from_seconds(constant_s * std::log(std::max(amplitude.in(limit), 1.0)))};
}

Watch later_half(const Watch& watch) {
  Watch half = watch;
  half.looks.erase(half.looks.begin(), half.looks.begin() + std::ssize(half.looks) / 2);
  return half;
}

}  // namespace

std::optional<Drift> find_drift(const Watch& watch, const SettlingAim& aim, Caution caution) {
  if (watch.looks.size() < 2) return std::nullopt;
  Watch sound = watch;
  const DecayFits fits = fit_without_knocks(sound);
  // A false alarm costs one more round before counting, but whole comparisons afterwards.
  const bool is_before = caution == Caution::before_counting;
  if (!fits.show_drift(is_before ? 0.05 : 0.01, watch.digit)) return std::nullopt;
  const DecayFit& best = fits.best();

  // Real cooling is no single exponential, and the fit follows its large beginning. So if the later
  // half of the looks drifts away from the curve, that half alone says when the drift is over.
  const Watch later = later_half(sound);
  Watch residuals = later;
  for (Look& look : residuals.looks) {
    for (Look::Load& load : look.loads)
      load.value -= best.apparent(load.index, look.time - sound.looks.front().time);
  }
  const DecayFits rest = fit_decays(residuals, noise_of(best, watch));
  // Such a misfit also looks like noise. Ten degrees of freedom know the noise within a quarter.
  const Mass noise = rest.best().dof < 10
                         ? noise_of(best, watch)
                         : std::min(noise_of(best, watch), 1.25 * noise_of(rest.best(), watch));
  const auto drift_of = [&](const DecayFit& fit) {
    return drift_by(sound, fit, (is_before ? 1 : 2) * bearable(aim, noise, *fit.time_constant));
  };
  Drift drift = drift_of(best);
  if (rest.show_drift(0.01, watch.digit)) {
    const std::optional<Drift> late = find_drift(later, aim, caution);
    drift.over_at = std::max(drift.over_at, late ? late->over_at : later.looks.front().time);
    if (late) drift.remaining = std::max(drift.remaining, late->remaining);
    return drift;
  }
  // The time constants within the 90 % interval of the best.
  const double plausible_mg2 =
      best.cost_mg2 + std::pow(student_factor(0.9, best.dof) * noise.in(units::mg), 2);
  for (const DecayFit& fit : fits.decaying) {
    if (is_before && fit.cost_mg2 <= plausible_mg2)
      drift.over_at = std::max(drift.over_at, drift_of(fit).over_at);
  }
  return drift;
}

}  // namespace borda
