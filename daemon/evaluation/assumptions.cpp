#include "daemon/evaluation/assumptions.h"

#include <fmt/format.h>

#include "daemon/evaluation/result.h"
#include "daemon/model/validity.h"
#include "daemon/text/numbers.h"

namespace borda {

namespace {

void note_weights(const Scheme& scheme, Findings& findings, const FindingKind& kind,
                  std::string_view what, bool (*fits)(const Weight&, Role)) {
  std::vector<std::string> ids;
  for (const auto& [index, role] : scheme.roles) {
    if (fits(scheme.lab.weights[index], role)) ids.push_back(scheme.lab.weights[index].id);
  }
  if (!ids.empty()) findings.add(kind, fmt::format("{} {}.", what, list_of(ids)), {.weights = ids});
}

}  // namespace

void note_exact_values(const Scheme& scheme, Findings& findings) {
  note_weights(scheme, findings, finding::mass_exact,
               "No uncertainty is given, so Borda takes as exact the mass of",
               [](const Weight& weight, Role role) {
                 return (role == Role::reference || role == Role::auxiliary) &&
                        weight.has_value() && weight.known()->u == Mass{};
               });
  note_weights(scheme, findings, finding::density_assumed,
               "Table B.7 of OIML R 111 is used to assume, from the material, the density of",
               [](const Weight& weight, Role) { return weight.density_assumed; });
  if (!scheme.corrects_buoyancy()) return;
  note_weights(scheme, findings, finding::volume_exact,
               "No uncertainty is given, so Borda takes as exact the volume of",
               [](const Weight& weight, Role) {
                 return weight.has_volume() && volume_of(weight, weight.nominal).u == Volume{};
               });
}

void note_weight_assumptions(const Scheme& scheme, Findings& findings) {
  note_exact_values(scheme, findings);
  if (!scheme.corrects_buoyancy()) return;
  note_weights(
      scheme, findings, finding::expansion_missing,
      "The volume is not corrected for temperature, because no thermal expansion is given for",
      [](const Weight& weight, Role) { return !weight.expansion; });
  if (scheme.lab.site.gravity.gradient.value == PerLength{}) {
    findings.add(finding::gravity_gradient_missing,
                 "The site has no 'gravity_gradient', so no correction is made for the heights of "
                 "the centres of gravity.");
  } else {
    note_weights(scheme, findings, finding::centre_height_missing,
                 "No height of the centre of gravity is given for",
                 [](const Weight& weight, Role) { return !weight.centre_height; });
  }
}

void note_stations(const Scheme& scheme, const RunRecord& record, Findings& findings) {
  Channels used;
  for (const Validity& one : validities_of(scheme.stations)) {
    if (record.ended && has_run_out(one.until, *record.ended))
      findings.add(finding::station_expired, one.sentence(*record.ended),
                   {.instrument = one.names[0]});
  }
  for (const StationSpec& station : scheme.stations) {
    if (!record.climate.contains(station.name)) continue;
    for (const RunRecord::Sample& sample : record.climate.at(station.name)) {
      const ClimateValues values = station.used(sample.raw);
      station.corrections.for_each([&](Channel channel, auto member, const auto& calibration) {
        if (!(values.*member)) return;
        used.insert(channel);
        if (calibration.covers(*(values.*member))) return;
        findings.add(finding::station_outside_table,
                     fmt::format("The {} of {} was outside its table of corrections, so the "
                                 "nearest correction in the table was used.",
                                 name_of(channel), station.name),
                     {.instrument = station.name});
      });
    }
  }
  if (used.contains(Channel::dew_point) && used.contains(Channel::humidity))
    findings.add(finding::dew_point_used,
                 "Both the dew point and the relative humidity were measured. The air density is "
                 "calculated from the dew point.");
}

void note_coarse_stations(Result& result) {
  std::vector<std::string> ids;
  Mass most;
  for (const WeightResult& one : result.weights) {
    const std::optional<Assessed>& value = one.main_value();
    const Mass u = value ? value->u_of({Source::air_rounding}) : Mass{};
    // From a third on, it widens the uncertainty by more than 5 %.
    if (u == Mass{} || 3 * u < value->u) continue;
    ids.push_back(one.weight.id);
    most = std::max(most, u);
  }
  if (ids.empty() || !result.run) return;
  for (const auto& [run, stations] : result.runs()) {
    for (const StationSpec& station : stations) {
      if (!run.climate.contains(station.name)) continue;
      const RunRecord::Sample& last = run.climate.at(station.name).back();
      const ClimateValues coarse =
          coarse_digits(station.used_digits(last.raw, run.digits.at({station.name, last.session})));
      if (coarse.channels().empty()) continue;
      result.findings.add(
          finding::station_coarse,
          fmt::format("{} rounds to {}. The rounding of the air adds up to {} to the "
                      "standard uncertainty of {}. {}",
                      station.name, describe_digits(coarse), format_roughly(most), list_of(ids),
                      advice_on_digits(station.connection, last.raw.channels())),
          {.weights = ids, .instrument = station.name});
    }
  }
}

void note_climate_for_class(const Scheme& scheme, const Climate& climate, Findings& findings) {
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
    findings.add(finding::climate_outside_class,
                 fmt::format("The temperature or the humidity was outside the range that OIML R "
                             "111 requires for class {}.",
                             name_of(*best)));
  }
}

}  // namespace borda
