#include "daemon/engine/climate_memory.h"

#include <algorithm>

namespace borda {

ClimateMemory::ClimateMemory(const Scheme& scheme)
    : scheme_(scheme),
      check_(scheme),
      guard_(scheme.guards.climate, scheme.guards.hold),
      values_(scheme.stations.size()) {}

void ClimateMemory::apply(const Entry& entry) {
  clock_.apply(entry);
  if (entry.kind == EntryKind::session) {
    guard_.note_gap();
    std::ranges::fill(values_, ClimateValues{});
  }
  if (entry.kind == EntryKind::usual) {
    check_.set_usual(entry.climate);
    knows_usual_air_ = true;
  }
  if (entry.kind != EntryKind::climate) return;
  const auto spec = std::ranges::find(scheme_.stations, entry.instrument, &StationSpec::name);
  if (spec == scheme_.stations.end()) return;
  const auto station = static_cast<std::size_t>(spec - scheme_.stations.begin());
  values_[station] = spec->corrected(entry.climate);
  check_.observe(station, clock_.age(entry.time), values_[station]);
  // The mean of some of the stations would make a step when the others come in.
  const auto has_answered = [](const ClimateValues& one) { return !one.channels().empty(); };
  if (!scheme_.guards.climate.any() || !std::ranges::all_of(values_, has_answered)) return;
  if (const auto climate = latest()) guard_.observe(clock_.age(entry.time), *climate);
}

std::optional<Climate> ClimateMemory::latest() const {
  std::vector<ClimateValues> believed = values_;
  for (std::size_t station = 0; station < believed.size(); ++station) {
    ClimateValues::for_each([&](Channel channel, auto member) {
      const AirDoubt* doubt = check_.standing(station, channel);
      if (doubt != nullptr && doubt->handling == AirDoubt::Handling::set_aside)
        (believed[station].*member).reset();
    });
  }
  const std::optional<Climate> climate = mean_climate(believed);
  return climate ? climate : mean_climate(values_);
}

std::optional<std::string> ClimateMemory::distrust() const {
  for (const AirDoubt& doubt : check_.doubts()) {
    if (doubt.until || doubt.handling != AirDoubt::Handling::blocking) continue;
    const char* remedy = "check the station";
    if (doubt.cause == AirDoubt::Cause::disagrees)
      remedy =
          "check both stations; to stop using one value, leave it out of that station's 'measures'";
    if (doubt.cause == AirDoubt::Cause::unusual)
      remedy =
          "check the station, and the site's 'altitude'; for a chamber at another pressure, "
          "set 'check_stations: false' under 'guards'";
    return doubt.text + " (" + remedy + ")";
  }
  return std::nullopt;
}

std::optional<std::string> ClimateMemory::objection() const {
  return guard_.objection() ? guard_.objection() : distrust();
}

}  // namespace borda
