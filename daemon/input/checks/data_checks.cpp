#include <fmt/core.h>

#include <algorithm>

#include "daemon/input/checks/scheme_checks.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

bool expands(const Comparison& comparison, const Lab& lab) {
  const auto has_expansion = [&](WeightIndex index) {
    return lab.weights[index].expansion.has_value();
  };
  return std::ranges::any_of(comparison.a.weights, has_expansion) ||
         std::ranges::any_of(comparison.b.weights, has_expansion);
}

void check_air(const Scheme& scheme, const Comparison& comparison, const TypedAir* air,
               const Location& where, Diagnostics& diagnostics) {
  const bool from_stations = comparison.to_measure() && !scheme.stations_of(comparison).empty();
  if (air == nullptr) {
    if (from_stations) return;
    return diagnostics.error(
        where, "the air is not known",
        comparison.to_measure()
            ? "Name a station under 'climate', or type the conditions in under 'air'"
            : "Add 'air'; or 'corrections: conventional' to work in conventional mass without it; "
              "or 'corrections: none' if the differences are corrected already");
  }
  if (from_stations) {
    if (!air->temperature && !air->pressure && !air->humidity && !air->dew_point && !air->density)
      return;
    return diagnostics.error(where, "the air is both typed in and measured by a station",
                             "Remove 'air' (all but 'co2' and 'formula'), or remove 'climate'");
  }
  if (!air->is_complete()) {
    diagnostics.error(
        where, "the air is incomplete",
        comparison.to_measure()
            ? "Name a station under 'climate', or type all the conditions in; a 'log' serves only "
              "typed-in data"
            : "Give its 'temperature', 'pressure' and 'humidity' or 'dew_point', or its 'density'");
  } else if (!air->temperature && scheme.corrects_buoyancy() && expands(comparison, scheme.lab)) {
    diagnostics.error(where, "the air has no 'temperature', which the weights' expansion needs",
                      "Add it");
  }
}

void check_all_air(const Scheme& scheme, const Comparison& comparison, const Location& where,
                   Diagnostics& diagnostics) {
  if (comparison.air_per_reading.empty()) {
    check_air(scheme, comparison, comparison.air ? &*comparison.air : nullptr, where, diagnostics);
  }
  for (const TypedAir& air : comparison.air_per_reading) {
    check_air(scheme, comparison, &air, where, diagnostics);
    const TypedAir& first = comparison.air_per_reading.front();
    if (bool(air.density) != bool(first.density) || bool(air.dew_point) != bool(first.dew_point)) {
      diagnostics.error(where, "the cycles state their air in different ways", "Use the same keys");
    }
  }
}

/// The degrees of freedom that the comparison's own readings have, or will have.
int own_dof(const Comparison& comparison) {
  if (comparison.difference) return 0;
  if (comparison.stands_alone) return 1;
  if (comparison.readings) {
    return reduce(*comparison.readings, comparison.cycle, comparison.drift_order).scatter.dof;
  }
  const CyclePattern cycle = comparison.cycle;
  const int differences = static_cast<int>(cycle.loads) - 1;
  if (cycle.counts_cycles()) return (comparison.cycles - 1) * differences;
  const int series = cycle.is_one_series() ? 1 : comparison.cycles;
  return comparison.cycles * static_cast<int>(cycle.turns * cycle.loads) - differences -
         series * comparison.drift_order;
}

void check_uncertainty(const Scheme& scheme, const Comparison& comparison, const Location& where,
                       Diagnostics& diagnostics) {
  const ComparatorSpec* comparator = scheme.comparator_of(comparison);
  const ComparatorModel model = comparator != nullptr ? comparator->model : ComparatorModel{};
  const Mass load = nominal_of(comparison.a, scheme.lab.weights);
  if (comparator != nullptr && !model.processes.empty() && !model.processes.back().covers(load)) {
    return diagnostics.error(where,
                             fmt::format("the 'process' of '{}' has no entry for a load of {}",
                                         comparator->name, format_nominal(load)),
                             "Add an entry with that 'up_to'. It needs no other key");
  }
  if (scheme.solving.type_a_from_fit) return;
  const bool cycles_missing = comparison.to_measure() && comparison.cycles == 0;
  if (comparison.u && comparison.u->u == Mass{} && model.resolution == Mass{}) {
    diagnostics.error(where, "the uncertainty of this comparison is zero",
                      "Give a 'u' above zero, or name a comparator with a 'resolution'");
  }
  if (comparison.u || model.process_at(load).within_sd || cycles_missing || own_dof(comparison) > 0)
    return;
  diagnostics.error(
      where,
      comparison.difference ? "this difference has no uncertainty"
                            : "there are too few cycles to give a standard deviation, so this "
                              "comparison has no uncertainty",
      fmt::format("{}ive 'u', the comparator's 'process: {{within_sd: ...}}', or 'type_a: fit'",
                  comparison.difference ? "G" : "Take more cycles, or g"));
}

}  // namespace

void check_data(const Scheme& scheme, const SchemeOrigins& origins, const Mapping& keys,
                Purpose purpose) {
  Diagnostics& diagnostics = keys.field().diagnostics();
  // What remains after a mistake elsewhere may lack a value only because of that mistake.
  const bool trust_absence = diagnostics.error_count() == 0;
  for (std::size_t i = 0; i < scheme.comparisons.size(); ++i) {
    const Comparison& comparison = scheme.comparisons[i];
    const Origin& origin = origins.comparisons[i];
    // A simulation makes up the readings, the air without a station, and any resolution.
    const bool makes_up = purpose == Purpose::simulate;
    if (!origin.sound || comparison.stored_row || (makes_up && !comparison.to_measure())) continue;
    if (purpose == Purpose::solve && comparison.to_measure()) {
      return diagnostics.error(origin.where, "this comparison holds no 'difference' or 'readings'",
                               "Type them in, or measure the scheme with 'borda run'");
    }
    if (scheme.uses_air(comparison) && !(makes_up && scheme.stations_of(comparison).empty()) &&
        (trust_absence || (!keys["air"] && !keys["climate"]))) {
      check_all_air(scheme, comparison, origin.where, diagnostics);
    }
    const ComparatorSpec* comparator = scheme.comparator_of(comparison);
    if (makes_up && (comparator == nullptr || comparator->model.resolution == Mass{})) continue;
    if (trust_absence || !keys["comparator"] || (scheme.comparator && origins.comparator.sound)) {
      check_uncertainty(scheme, comparison, origin.where, diagnostics);
    }
  }
  for (const Sequence& sequence : scheme.sequences) {
    if (purpose == Purpose::solve && sequence.readings.empty() && trust_absence) {
      return keys.field().error(fmt::format("there are no 'readings' for: {}", sequence.title),
                                "Give them, or measure the scheme with 'borda run'");
    }
    const bool needs_air = scheme.traits().has_load_table || scheme.air;
    const bool makes_up =
        purpose == Purpose::simulate && (scheme.stations.empty() || !sequence.readings.empty());
    if (!scheme.corrects_buoyancy() || !needs_air || !trust_absence || makes_up) continue;
    Comparison alike;
    if (!sequence.readings.empty()) alike.difference = Mass{};
    check_air(scheme, alike, scheme.air ? &*scheme.air : nullptr, keys["air"].where(), diagnostics);
  }
  if (purpose == Purpose::measure && trust_absence && !scheme.has_work()) {
    keys["comparisons"].error("the scheme holds all its data, so there is nothing to measure",
                              "Use 'borda solve', or add --simulate");
  }
}

}  // namespace borda
