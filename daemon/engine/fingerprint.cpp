#include "daemon/engine/fingerprint.h"

#include <algorithm>
#include <cmath>

namespace borda {
namespace {

using namespace std::chrono_literals;

/// No weather changes the air by this much between two weighings.
constexpr Density pumped = 0.03 * units::kg_m3;

/// The apparent mass of a load that is so much warmer or colder than the air, by a fit to table
/// F2.1 of EURAMET cg-18. Check: a kilogram and 5 K give 1.09 mg.
Mass convection_of(Mass nominal, Temperature apart) {
  const double x = apart.in(units::kelvin)*nominal.in(units::kg);
  return (0.21503 * std::pow(x, 0.75) + 0.07499 * x) * units::mg;
}

/// What is left of that after a time. A kilogram under a bell jar halves its difference of
/// temperature in two hours (cg-18, table F1.3), which gives its apparent mass a time constant of
/// four. Heavier loads take longer, as their size.
double share_left(Mass nominal, Duration since_loading) {
  const double hours = 4 * std::cbrt(std::max(nominal.in(units::kg), 1.0));
  return std::exp(-in_seconds(since_loading) / 3600 / hours);
}

/// The trusted sightings of two loads since their fingerprint began and in much the same air, the
/// latest first.
std::vector<const Sighting*> basis_of(std::span<const Sighting> earlier, const std::string& a,
                                      const std::string& b) {
  // Our choice: the mean of ten adds only 5 % to the noise of one new sighting.
  constexpr std::size_t enough = 10;
  std::vector<const Sighting*> basis;
  for (auto one = earlier.rbegin(); one != earlier.rend() && basis.size() < enough; ++one) {
    if (!one->is_trusted() || !one->difference(a, b)) continue;
    if (!basis.empty() && one->loaded_at != basis.front()->loaded_at) break;
    if (!basis.empty() && one->air && basis.front()->air &&
        abs(*one->air - *basis.front()->air) > pumped / 10)
      break;
    basis.push_back(&*one);
    if (one->match == match::moved) break;
  }
  return basis;
}

/// How much each load moved against the one before it, from one sighting to another.
void add_steps(const Sighting& from, const Sighting& to, std::vector<Mass>& steps) {
  for (std::size_t i = 1; i < to.loads.size(); ++i) {
    const auto before = from.difference(to.loads[i].load, to.loads[i - 1].load);
    if (before) steps.push_back(abs(to.loads[i].value - to.loads[i - 1].value - *before));
  }
}

/// The latest steps from one weighing to the next of its kind, in rising order. A step into or out
/// of a misfit that lasts says nothing of the noise. One between two misfits does.
std::vector<Mass> recent_steps(std::span<const Sighting> earlier, const Sighting& now) {
  // Our choice: the median of 30 steps is steady, and still follows a change of the noise.
  constexpr std::size_t enough = 30;
  constexpr std::size_t reach = 4;
  std::vector<Mass> steps;
  if (!earlier.empty() && earlier.back().comparison == now.comparison &&
      (earlier.back().match == match::refused || earlier.back().match == match::doubted))
    add_steps(earlier.back(), now, steps);
  bool settled = false;
  for (std::size_t to = earlier.size(); to-- > 0 && steps.size() < enough;) {
    const Sighting& later = earlier[to];
    settled = settled || later.is_trusted();
    for (std::size_t back = 1; back <= std::min(reach, to); ++back) {
      const Sighting& before = earlier[to - back];
      if (before.comparison != later.comparison || before.loaded_at != later.loaded_at) continue;
      const bool refused = later.match == match::refused;
      if (!refused && (later.voided || before.voided)) break;
      if (refused == (before.match == match::refused) && (settled || refused) &&
          later.match != match::moved)
        add_steps(before, later, steps);
      break;
    }
  }
  std::ranges::sort(steps);
  return steps;
}

/// How far two weighings of most comparators stay apart: 13 digits, or 1e-7 of the capacity if the
/// digit is coarse.
Mass usual_noise(const ComparatorSpec& comparator) {
  const Mass digit = comparator.model.resolution;
  return std::clamp(1e-7 * comparator.capacity.value_or(Mass{}), digit, 13 * digit);
}

std::ptrdiff_t place_in(const Sighting& sighting, const std::string& load) {
  return std::ranges::find(sighting.loads, load, &Sighting::Seen::load) - sighting.loads.begin();
}

}  // namespace

Fingerprints::Fingerprints(const Scheme& scheme, const Plan& plan,
                           std::span<const Sighting> earlier, const Sighting& now)
    : scheme_(scheme), plan_(plan), earlier_(earlier), now_(now), drift_(drift_limit()) {
  const Mass digit = scheme.comparator->model.resolution;
  std::vector<Mass> steps = recent_steps(earlier, now);
  // No comparator is that noisy. Among few steps, a knock must not pass for noise.
  if (steps.size() < 6) std::erase_if(steps, [&](Mass step) { return step > 200 * digit; });
  const auto count = static_cast<double>(steps.size());
  // Rounding, and five standard deviations by the median. Until the steps are many, that is kept
  // near what is usual, and the margin is for a comparator that is far noisier.
  const Mass usual = usual_noise(*scheme.comparator);
  const Mass sd = steps.empty() ? Mass{} : steps[(steps.size() - 1) / 2] / 0.6745;
  const Mass large_step = steps.empty() ? Mass{} : steps[3 * (steps.size() - 1) / 4];
  // The median of a normal |x| is 0.6745 σ. Four rounded readings can differ by two digits. The
  // other factors are our choice, and the benchmark `nights` measures their false alarms.
  noise_ = 2.2 * digit + std::clamp(5 * sd, usual * (2 / (2 + count)), usual * (1 + count));
  margin_ = std::max((8 * usual - 3 * digit) / (1 + count), 3 * large_step);
}

/// A load check reads each load once, so the drift stays in its differences. The bound keeps a
/// fault in the middle of a cycle from passing for drift.
Mass Fingerprints::drift_limit() const {
  const auto latest = [this](bool trusted) {
    const auto found = std::find_if(earlier_.rbegin(), earlier_.rend(), [=](const Sighting& one) {
      return one.drift && (one.is_trusted() || !trusted);
    });
    return found == earlier_.rend() ? std::nullopt : found->drift;
  };
  std::optional<Mass> drift = latest(true);
  if (!drift) drift = now_.drift ? now_.drift : latest(false);
  return std::min(abs(drift.value_or(Mass{})), usual_noise(*scheme_.comparator));
}

Fingerprints::Bulk Fingerprints::bulk_of(const std::string& load) const {
  const auto placed = std::ranges::find_if(
      plan_.loads, [&](const PlacedLoad& one) { return name_of(one.load, scheme_.lab) == load; });
  if (placed == plan_.loads.end()) return {};
  return {nominal_of(placed->load, scheme_.lab.weights),
          beyond_steel(placed->load, scheme_.lab.weights)};
}

/// As it is stated, or in an aerostatic weighing as two sightings in very different air show it.
Fingerprints::Excess Fingerprints::excess_volume(const std::string& a, const std::string& b,
                                                 const Sighting& latest) const {
  const Bulk first = bulk_of(a);
  const Bulk second = bulk_of(b);
  Excess best{first.excess.value - second.excess.value, first.excess.u + second.excess.u};
  if (!scheme_.traits().varies_pressure || !latest.air) return best;
  const Mass unsteady = noise_ / 6;
  for (const Sighting& other : earlier_) {
    if (!other.counts || !other.air || abs(*other.air - *latest.air) < pumped) continue;
    const std::optional<Mass> then = other.difference(a, b);
    const Density span = *other.air - *latest.air;
    if (then && (!best.is_measured || unsteady / abs(span) < best.u))
      best = {(latest.difference(a, b).value() - *then) / span, unsteady / abs(span), true};
  }
  return best;
}

std::optional<Fingerprint> Fingerprints::of(const std::string& a, const std::string& b) const {
  const std::vector<const Sighting*> basis = basis_of(earlier_, a, b);
  if (basis.empty()) return std::nullopt;
  const Sighting& latest = *basis.front();
  const Excess excess = excess_volume(a, b, latest);
  const auto in_this_air = [&](const Sighting& one) {
    const Density change = one.air && now_.air ? *now_.air - *one.air : Density{};
    return one.difference(a, b).value() - change * excess.value;
  };
  // The median of three, so that a fault that arrives in two half steps still shows.
  std::vector<const Sighting*> three(
      basis.begin(), basis.begin() + std::min<std::ptrdiff_t>(std::ssize(basis), 3));
  if (three.size() == 3) std::ranges::sort(three, {}, [&](auto* one) { return in_this_air(*one); });
  const Sighting& middle = *three[three.size() / 2];
  Fingerprint print{.difference = in_this_air(middle), .noise = noise_};
  for (const Sighting* one : {&middle, &now_}) {
    if (!one->is_load_check()) continue;
    const auto apart = static_cast<double>(std::abs(place_in(*one, a) - place_in(*one, b)));
    print.noise = std::max(print.noise, noise_ + apart * drift_);
  }

  // A station's last digits are worth 0.0005 kg/m³. Without a station, the weather may move the air
  // by 0.003 kg/m³ an hour, and by 0.06 in all. An adjustment may change the scale by 0.2 %.
  const double hours = in_seconds(now_.age - middle.age) / 3600;
  const bool air_known = middle.air && now_.air;
  const Density unknown = (0.0005 + (air_known ? 0 : std::min(0.003 * hours, 0.06))) * units::kg_m3;
  const Density change = air_known ? abs(*now_.air - *middle.air) : Density{};
  print.tolerance = print.noise + unknown * abs(excess.value) +
                    3 * ((change + unknown) * excess.u) + 0.002 * abs(print.difference);

  print.confirmed_since = latest.confirmations != now_.confirmations;
  const Mass nominal = bulk_of(a).nominal;
  const bool reloaded = latest.loaded_at != now_.loaded_at;
  const bool broken = print.broken_since = latest.breaks != now_.breaks && !reloaded;
  // Weights that were let acclimatise are within 1 K of the air. Where nobody has had a chance to
  // touch them, settling is the likely cause even of a change that would take 5 K.
  const Mass usual = convection_of(nominal, units::kelvin);
  const Mass whole =
      broken || !scheme_.exchanger ? usual : convection_of(nominal, 5 * units::kelvin);
  double share =
      reloaded || !scheme_.exchanger ? 1 : share_left(nominal, latest.age - latest.loaded_at);
  if (!reloaded && basis.size() > 1) {
    // Loads that have been steady do not begin to settle later.
    const Sighting& oldest = *basis.back();
    const Mass moved = abs(in_this_air(latest) - in_this_air(oldest)) + noise_ / 3;
    share = std::min(share, moved.in(whole)*in_seconds(now_.age - middle.age) /
                                in_seconds(latest.age - oldest.age + 1ms));
  }
  // Nothing settles within a quarter of an hour. But a first load check may come before centring.
  const double in_time = reloaded ? share : std::min(share, 4 * hours);
  share = broken || !latest.is_load_check() ? in_time : std::max(in_time, share / 5);
  print.surely = print.tolerance + margin_;
  print.remarkable = print.surely + (broken ? Mass{} : usual * in_time);
  // Setting a load down anew moves it a little too. Without a break, only a gross change stops the
  // run, and the verdict judges any other.
  print.allowance = print.surely + whole * (share + (broken ? 0.1 : 0.25));
  // A weight whose volume is still to be found may be of anything from silicon to platinum.
  if (scheme_.traits().finds_volumes && !excess.is_measured) {
    const Mass buoyancy = (change + unknown) * (3 * (nominal / conventional_density));
    print.allowance += buoyancy;
    if (!broken && change > pumped) print.remarkable += buoyancy;
  }
  return print;
}

}  // namespace borda
