#include "daemon/evaluation/station_check.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "daemon/text/numbers.h"

namespace borda {
namespace {

using namespace std::chrono_literals;
using Handling = AirDoubt::Handling;

/// What a room's air can do, in the base unit of a quantity: K, Pa or 1. These are our own bounds,
/// far beyond the limits of OIML R 111 for any class and beyond all but the fiercest weather.
struct AirRule {
  std::string_view name;
  std::string_view step_unit;
  double per_unit;        ///< Base units in one `step_unit`.
  double density;         ///< kg/m³ for each base unit, by CIPM-2007 in ordinary air.
  double sudden;          ///< No room does this from one sample to the next,
  double per_hour;        ///< or this much more for each hour between them,
  double ever;            ///< or this at all.
  double believable;      ///< A door or a failing air conditioner might, after all.
  double gradient;        ///< Between two places in one room.
  double assumed_u;       ///< Of a sensor without a certificate.
  double unseen;          ///< The change in an hour behind a frozen value. It counts for ten hours.
  double from_usual;      ///< The furthest from the site's usual value.
  Band<double> ordinary;  ///< Of two stations that disagree, one outside this is the wrong one.
};

constexpr std::array<AirRule, 4> air_rules{{
    {"temperature", "K", 1, 0.0044, 1, 2, 8, 3, 0.3, 0.2, 0.05, 5, {15, 27}},
    {"pressure", "hPa", 100, 1.19e-5, 200, 500, 8000, 0, 20, 50, 100, 6000, {60000, 108500}},
    {"humidity", "%", 0.01, 0.0105, 0.1, 0.2, 0.6, 0.3, 0.02, 0.02, 0.005, 1, {0.1, 0.9}},
    {"dew point", "K", 1, 0.00035, 3, 6, 20, 8, 0.5, 0.5, 0.15, 100, {-15, 25}},
}};
constexpr auto of_temperature = static_cast<std::size_t>(Channel::temperature);
constexpr auto of_pressure = static_cast<std::size_t>(Channel::pressure);

std::array<std::optional<double>, 4> numbers_of(const ClimateValues& values) {
  const auto number = [](auto value) {
    return value ? std::optional(value->base()) : std::nullopt;
  };
  return {number(values.temperature), number(values.pressure), number(values.humidity),
          number(values.dew_point)};
}

double certified_u(const StationSpec& station, std::size_t channel) {
  const SensorCorrections& all = station.corrections;
  const double u = std::array{all.temperature.constant.u.base(), all.pressure.constant.u.base(),
                              all.humidity.constant.u.base(), all.dew_point.constant.u.base()}
                       .at(channel);
  return u > 0 ? u : air_rules.at(channel).assumed_u;
}

std::string step_text(double size, const AirRule& rule) {
  return fmt::format("{:.2f} {}", std::abs(size) / rule.per_unit, rule.step_unit);
}

std::string value_text(double value, const AirRule& rule) {
  return fmt::format("{:.2f} {}", value / rule.per_unit,
                     rule.step_unit == "K" ? "°C" : rule.step_unit);
}

double hours_of(Duration span) {
  return in_seconds(span) / 3600;
}

/// Whether the scheme's own limits say that the value is the right one, and the earlier was not.
bool enters_band(const ClimateLimits& limits, std::size_t channel, double from, double to) {
  const auto enters = [&](const auto& band) {
    const auto holds = [&](double one) {
      return one >= band->low.base() && one <= band->high.base();
    };
    return band && !holds(from) && holds(to);
  };
  return channel == of_temperature
             ? enters(limits.temperature)
             : static_cast<Channel>(channel) == Channel::humidity && enters(limits.humidity);
}

}  // namespace

StationCheck::StationCheck(const Scheme& scheme)
    : scheme_(scheme), tracks_(scheme.stations.size()) {
  set_usual({});
}

void StationCheck::set_usual(const ClimateValues& usual) {
  usual_ = numbers_of(usual);
  if (const auto altitude = scheme_.lab.site.altitude)
    usual_[of_pressure] = standard_pressure_at(*altitude).base();
  if (scheme_.traits().varies_pressure) usual_[of_pressure].reset();
}

const AirDoubt* StationCheck::standing(std::size_t station, Channel channel) const {
  const auto index = static_cast<std::size_t>(channel);
  if (index >= channels || !tracks_[station].at(index).doubt) return nullptr;
  return &doubts_[*tracks_[station].at(index).doubt];
}

void StationCheck::follow(Track& track, std::size_t channel, Duration age, double value) const {
  const AirRule& rule = air_rules.at(channel);
  if (!track.value) {
    track = {.value = value, .sampled = age, .still_since = age, .least = value, .most = value};
    return;
  }
  const double before = std::exchange(*track.value, value);
  const double change = track.last_change = value - before;
  // A barometer that thaws catches up with the weather in one step.
  const Duration span = age - (channel == of_pressure ? track.still_since : track.sampled);
  // Nobody knows what it did in a gap, so a gap does not count as standing still.
  if (age - track.sampled > 1h) track.still_since += age - track.sampled;
  track.sampled = age;
  if (change == 0) return;

  // Pumping moves all of a chamber's air at once, and warms or cools it by some kelvin.
  const bool in_chamber = scheme_.traits().varies_pressure;
  const double possible = pumped_ && age - *pumped_ < 5min
                              ? rule.ever
                              : std::min(rule.sudden + rule.per_hour * hours_of(span), rule.ever);
  const bool sudden = std::abs(change) > possible && (!in_chamber || channel == of_temperature);
  const auto is_usual = [&](double one) {
    return std::abs(one - usual_.at(channel).value_or(one)) <= rule.from_usual;
  };
  const bool mended = enters_band(scheme_.guards.climate, channel, before, value) ||
                      (!is_usual(before) && is_usual(value));
  if (track.offset == 0 && sudden && !mended) {
    track.offset = change;
    track.before_jump = before;
    track.jumped = age;
  } else if (track.offset != 0) {
    const bool jumps_back = std::abs(track.offset + change) < std::abs(track.offset) / 2;
    if (sudden || jumps_back) track.offset += change;
    // The weather may bring a wrong pressure to where the right one was, so that proves nothing.
    const bool is_back =
        channel != of_pressure && std::abs(value - track.before_jump) < rule.sudden / 2;
    if (is_back || std::abs(track.offset) <= rule.sudden / 2) track.offset = 0;
  }

  track.longest_still = std::max(track.longest_still, age - track.still_since);
  track.still_since = age;
  track.least = std::min(track.least, value);
  track.most = std::max(track.most, value);
  track.digit = track.digit > 0 ? std::min(track.digit, std::abs(change)) : std::abs(change);
}

/// A thermometer with a coarse digit may stand still for a night. One that has passed through many
/// values slows down by degrees before it does, and no barometer does.
bool StationCheck::is_frozen(std::size_t station, std::size_t channel) const {
  const auto still_for = [](const Track& one) { return one.sampled - one.still_since; };
  if (channel == of_pressure && scheme_.traits().varies_pressure) return false;  // It is held.
  const Track& track = tracks_[station].at(channel);
  // These times are rules of thumb. The benchmark `nights` measures their false alarms.
  const bool was_lively = track.digit > 0 && track.most - track.least >= 10 * track.digit;
  if (was_lively && still_for(track) >= std::max<Duration>(30min, 20 * track.longest_still))
    return true;
  if (channel == of_pressure && still_for(track) >= 6h) return true;
  int values = 0;
  for (const Track& one : tracks_[station]) {
    if (one.value && still_for(one) < 3h) return false;
    values += one.value ? 1 : 0;
  }
  return values > 1 && tracks_[station][of_pressure].value;
}

double StationCheck::gap_between(std::size_t a, std::size_t b, std::size_t channel) const {
  return std::abs(*tracks_[a].at(channel).value - *tracks_[b].at(channel).value);
}

/// Three standard uncertainties of the certificates, and the room's gradient. The two are not
/// sampled at one moment, so what the air has just done in a chamber is allowed for too.
double StationCheck::limit_between(std::size_t a, std::size_t b, std::size_t channel) const {
  const double moving =
      std::abs(tracks_[a].at(channel).last_change) + std::abs(tracks_[b].at(channel).last_change);
  return 3 * std::hypot(certified_u(scheme_.stations[a], channel),
                        certified_u(scheme_.stations[b], channel)) +
         air_rules.at(channel).gradient + (scheme_.traits().varies_pressure ? 2 * moving : 0);
}

std::optional<AirDoubt> StationCheck::own_trouble(std::size_t station, std::size_t channel) const {
  const AirRule& rule = air_rules.at(channel);
  const Track& track = tracks_[station].at(channel);
  const double value = track.value.value();
  const auto doubt = [&](AirDoubt::Cause cause, bool blocks, double size, const std::string& what) {
    return AirDoubt{
        .cause = cause,
        .handling = blocks ? Handling::blocking : Handling::tolerated,
        .from = cause == AirDoubt::Cause::frozen ? track.still_since : track.sampled,
        .size = std::abs(size) * rule.density * units::kg_m3,
        .text = fmt::format("the {} of {} {}", rule.name, scheme_.stations[station].name, what)};
  };
  if (track.offset != 0) {
    const bool blocks = std::abs(track.offset) > rule.believable ||
                        track.sampled - track.jumped < scheme_.guards.hold;
    return doubt(AirDoubt::Cause::jumped, blocks, track.offset,
                 fmt::format("{} by {} from {}, which is faster than the air in a room can change",
                             track.offset > 0 ? "rose" : "fell", step_text(track.offset, rule),
                             value_text(track.before_jump, rule)));
  }
  if (const auto usual = usual_.at(channel); usual && std::abs(value - *usual) > rule.from_usual) {
    // A room's temperature may follow the seasons. The pressure stays with the place.
    return doubt(AirDoubt::Cause::unusual, channel == of_pressure, value - *usual,
                 fmt::format("is {}, but the usual value at this site is {}",
                             value_text(value, rule), value_text(*usual, rule)));
  }
  // In °C. A rule of thumb, well outside the 15 to 27 °C of CIPM-2007.
  constexpr Band<double> any_laboratory{10, 35};
  if (channel == of_temperature && !usual_[channel] &&
      (value < any_laboratory.low || value > any_laboratory.high)) {
    return doubt(AirDoubt::Cause::unusual, false, value - reference_temperature.base(),
                 fmt::format("is {}, which is unusual for a laboratory", value_text(value, rule)));
  }
  if (!is_frozen(station, channel)) return std::nullopt;
  const Duration still = track.sampled - track.still_since;
  return doubt(
      AirDoubt::Cause::frozen, false, rule.unseen * std::min(hours_of(still), 10.0),
      fmt::format("has stayed at {} for {}", value_text(value, rule), format_duration(still)));
}

/// Among the stations that have no trouble of their own.
std::optional<AirDoubt> StationCheck::quarrel(std::size_t station, std::size_t channel,
                                              const std::vector<std::size_t>& sound) const {
  const AirRule& rule = air_rules.at(channel);
  const auto value_of = [&](std::size_t one) { return *tracks_[one].at(channel).value; };
  const auto excess = [&](std::size_t a, std::size_t b) {
    return gap_between(a, b, channel) - limit_between(a, b, channel);
  };
  const auto is_ordinary = [&](std::size_t one) {
    return value_of(one) >= rule.ordinary.low && value_of(one) <= rule.ordinary.high;
  };
  const auto allies_of = [&](std::size_t one) {
    return std::ranges::count_if(sound, [&](std::size_t other) { return excess(one, other) <= 0; });
  };
  const auto is_outvoted_by = [&](std::size_t one, std::size_t other) {
    return excess(one, other) > 0 &&
           ((allies_of(one) == 1 && 2 * allies_of(other) > std::ssize(sound)) ||
            (excess(one, other) > rule.sudden && !is_ordinary(one) && is_ordinary(other)));
  };
  std::optional<std::size_t> rival;
  for (const std::size_t other : sound) {
    if (excess(station, other) <= 0 || is_outvoted_by(other, station)) continue;
    if (!rival || is_outvoted_by(station, other) ||
        (!is_outvoted_by(station, *rival) && excess(station, other) > excess(station, *rival)))
      rival = other;
  }
  if (!rival) return std::nullopt;
  // Once it blocks, it must come well back before it lets go.
  const AirDoubt* before = standing(station, static_cast<Channel>(channel));
  const bool blocked = before != nullptr && before->handling == Handling::blocking;
  Handling handling = excess(station, *rival) > rule.sudden / (blocked ? 2 : 1)
                          ? Handling::blocking
                          : Handling::tolerated;
  if (is_outvoted_by(station, *rival)) handling = Handling::set_aside;
  return AirDoubt{
      .cause = AirDoubt::Cause::disagrees,
      .handling = handling,
      .from = std::max(tracks_[station].at(channel).sampled, tracks_[*rival].at(channel).sampled),
      .size = gap_between(station, *rival, channel) / 2 * rule.density * units::kg_m3,
      .text = fmt::format("the {} of {} is {} and that of {} is {}, but their certificates and "
                          "the room allow only {} between them",
                          rule.name, scheme_.stations[station].name,
                          value_text(value_of(station), rule), scheme_.stations[*rival].name,
                          value_text(value_of(*rival), rule),
                          step_text(limit_between(station, *rival, channel), rule))};
}

void StationCheck::judge(std::size_t channel, Duration age) {
  std::vector<std::size_t> present;
  for (std::size_t station = 0; station < tracks_.size(); ++station) {
    const Track& track = tracks_[station].at(channel);
    if (track.value && age - track.sampled <= scheme_.stations[station].longest_age())
      present.push_back(station);
  }
  std::vector<std::size_t> sound;
  std::vector<std::pair<std::size_t, AirDoubt>> troubled;
  for (const std::size_t station : present) {
    // A jump, or unusual air, is real if an independent station shows the same.
    const bool confirmed = std::ranges::any_of(present, [&](std::size_t other) {
      return other != station &&
             gap_between(station, other, channel) <=
                 std::min(limit_between(station, other, channel), air_rules.at(channel).sudden);
    });
    if (confirmed) tracks_[station].at(channel).offset = 0;
    std::optional<AirDoubt> trouble = own_trouble(station, channel);
    if (trouble && !(confirmed && trouble->cause == AirDoubt::Cause::unusual)) {
      troubled.emplace_back(station, std::move(*trouble));
    } else {
      sound.push_back(station);
    }
  }
  for (auto& [station, doubt] : troubled) {
    if (!sound.empty()) doubt.handling = Handling::set_aside;
    record(station, channel, age, std::move(doubt));
  }
  for (const std::size_t station : sound)
    record(station, channel, age, quarrel(station, channel, sound));
}

void StationCheck::record(std::size_t station, std::size_t channel, Duration age,
                          std::optional<AirDoubt> doubt) {
  std::optional<std::size_t>& index = tracks_[station].at(channel).doubt;
  if (index && doubt && doubts_[*index].cause == doubt->cause &&
      doubts_[*index].handling == doubt->handling) {
    AirDoubt& going_on = doubts_[*index];
    if (doubt->size > going_on.size || doubt->cause == AirDoubt::Cause::frozen)
      going_on.text = std::move(doubt->text);
    going_on.size = std::max(going_on.size, doubt->size);
    return;
  }
  if (index) doubts_[*index].until = age;
  index.reset();
  if (!doubt) return;
  doubt->station = station;
  doubt->channel = static_cast<Channel>(channel);
  index = doubts_.size();
  doubts_.push_back(std::move(*doubt));
}

void StationCheck::observe(std::size_t station, Duration age, const ClimateValues& values) {
  if (!scheme_.guards.checks_stations) return;
  const std::array<std::optional<double>, channels> numbers = numbers_of(values);
  const std::optional<double> before = tracks_[station][of_pressure].value;
  if (scheme_.traits().varies_pressure && before &&
      std::abs(numbers[of_pressure].value_or(*before) - *before) > air_rules[of_pressure].sudden)
    pumped_ = age;
  for (std::size_t channel = 0; channel < channels; ++channel) {
    if (numbers.at(channel))
      follow(tracks_[station].at(channel), channel, age, *numbers.at(channel));
  }
  for (std::size_t channel = 0; channel < channels; ++channel) {
    if (numbers.at(channel)) judge(channel, age);
  }
}

}  // namespace borda
