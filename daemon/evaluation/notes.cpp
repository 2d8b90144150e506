#include "daemon/evaluation/notes.h"

#include <fmt/format.h>

namespace borda {

void Notes::add(std::string_view sentence) {
  if (std::ranges::count(all_, sentence) == 0) all_.emplace_back(sentence);
}

std::string list_of(const std::vector<std::string>& names) {
  constexpr std::size_t most_named = 8;
  const std::span shown = std::span(names).first(std::min(names.size(), most_named));
  const std::string text = fmt::format("{}", fmt::join(shown, ", "));
  return names.size() > most_named ? fmt::format("{} and {} more", text, names.size() - most_named)
                                   : text;
}

namespace {

void note_weights(const Scheme& scheme, Notes& notes, std::string_view what,
                  bool (*fits)(const Weight&, Role)) {
  std::vector<std::string> ids;
  for (const auto& [index, role] : scheme.roles) {
    if (fits(scheme.lab.weights[index], role)) ids.push_back(scheme.lab.weights[index].id);
  }
  if (!ids.empty()) notes.add(fmt::format("{} {}.", what, list_of(ids)));
}

}  // namespace

void note_exact_values(const Scheme& scheme, Notes& notes) {
  note_weights(scheme, notes, "Taken as exact, for want of an uncertainty: the mass of",
               [](const Weight& weight, Role role) {
                 return (role == Role::reference || role == Role::auxiliary) &&
                        weight.has_value() &&
                        (weight.mass ? weight.mass : weight.conventional_mass)->u == Mass{};
               });
  if (!scheme.corrections) return;
  note_weights(scheme, notes, "Taken as exact, for want of an uncertainty: the volume of",
               [](const Weight& weight, Role) {
                 return weight.has_volume() && volume_of(weight, weight.nominal).u == Volume{};
               });
}

void note_weight_assumptions(const Scheme& scheme, Notes& notes) {
  note_exact_values(scheme, notes);
  if (!scheme.corrections) return;
  note_weights(scheme, notes, "No thermal expansion is given for",
               [](const Weight& weight, Role) { return !weight.expansion; });
  if (scheme.lab.site.gravity.gradient.value == PerLength{}) {
    notes.add("The site has no 'gravity_gradient', so centres of gravity are not corrected for.");
  } else {
    note_weights(scheme, notes, "No height of the centre of gravity is given for",
                 [](const Weight& weight, Role) { return !weight.centre_height; });
  }
}

void note_stations(const Scheme& scheme, const RunRecord& record, Notes& notes) {
  Channels used;
  for (const StationSpec& station : scheme.stations) {
    if (const auto warning = station.expiry_warning(record.ended.value_or(UtcTime{})))
      notes.add(*warning);
    if (!record.climate.contains(station.name)) continue;
    for (const RunRecord::Sample& sample : record.climate.at(station.name)) {
      const ClimateValues values = station.used(sample.raw);
      station.corrections.for_each([&](Channel channel, auto member, const auto& calibration) {
        if (!(values.*member)) return;
        used.insert(channel);
        if (calibration.covers(*(values.*member))) return;
        notes.add(fmt::format(
            "The {} of {} left the range of its table, whose nearest correction was used.",
            name_of(channel), station.name));
      });
    }
  }
  if (used.contains(Channel::dew_point) && used.contains(Channel::humidity))
    notes.add("The air's dew point is used, and its relative humidity is not.");
}

void note_climate_for_class(const Scheme& scheme, const Climate& climate, Notes& notes) {
  std::optional<AccuracyClass> best;
  for (const auto& [index, role] : scheme.roles) {
    const auto own = scheme.lab.weights[index].accuracy_class;
    if (own) best = std::min(best.value_or(*own), *own);
  }
  if (!best) return;
  const ClimateLimits limits = climate_limits(*best);
  const auto outside = [](const auto& band, auto value) {
    return band && (value < band->low || value > band->high);
  };
  if (outside(limits.temperature, climate.temperature) ||
      outside(limits.humidity, climate.humidity)) {
    notes.add(
        fmt::format("The temperature or humidity was outside what OIML R 111 asks for class {}.",
                    name_of(*best)));
  }
}

}  // namespace borda
