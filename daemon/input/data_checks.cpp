#include <fmt/core.h>

#include <algorithm>

#include "daemon/input/scheme_checks.h"

namespace borda {
namespace {

bool expands(const Comparison& comparison, const Lab& lab) {
  const auto has_expansion = [&](WeightIndex index) {
    return lab.weights[index].expansion.has_value();
  };
  return std::ranges::any_of(comparison.a.weights, has_expansion) ||
         std::ranges::any_of(comparison.b.weights, has_expansion);
}

void check_air(const Scheme& scheme, const Comparison& comparison, const Location& where,
               Diagnostics& diagnostics) {
  const bool from_stations = comparison.to_measure() && !scheme.stations.empty();
  if (!comparison.air) {
    if (from_stations) return;
    return diagnostics.error(
        where, "the air of this comparison is not known",
        comparison.to_measure()
            ? "Name a station under 'climate', or type the conditions in under 'air'"
            : "Add 'air', or 'corrections: none' if the differences are corrected already");
  }
  const TypedAir& air = *comparison.air;
  if (from_stations) {
    if (!air.temperature && !air.pressure && !air.humidity && !air.density) return;
    return diagnostics.error(where, "the air is both typed in and measured by a station",
                             "Remove 'air' (all but 'co2'), or remove 'climate'");
  }
  if (!air.density && !(air.temperature && air.pressure && air.humidity)) {
    diagnostics.error(where, "the air of this comparison is incomplete",
                      "Give its 'temperature', 'pressure' and 'humidity', or its 'density'");
  } else if (!air.temperature && expands(comparison, scheme.lab)) {
    diagnostics.error(where, "the air has no 'temperature', which the weights' expansion needs",
                      "Add it");
  }
}

/// The degrees of freedom that the comparison's own readings have, or will have.
int own_dof(const Comparison& comparison) {
  if (comparison.difference) return 0;
  if (comparison.readings) {
    return reduce(*comparison.readings, comparison.cycle, comparison.drift_order).scatter.dof;
  }
  if (comparison.cycle != CycleKind::rtr) return comparison.cycles - 1;
  return 2 * comparison.cycles - 1 - comparison.drift_order;
}

void check_uncertainty(const Scheme& scheme, const Comparison& comparison, const Location& where,
                       Diagnostics& diagnostics) {
  const ComparatorModel model = scheme.comparator ? scheme.comparator->model : ComparatorModel{};
  const bool cycles_missing = comparison.to_measure() && comparison.cycles == 0;
  if (comparison.u == Mass{} && model.resolution == Mass{}) {
    diagnostics.error(where, "the uncertainty of this comparison is zero",
                      "Give a 'u' above zero, or name a comparator with a 'resolution'");
  }
  if (comparison.u || model.within_sd || cycles_missing || own_dof(comparison) > 0) return;
  diagnostics.error(where,
                    comparison.difference ? "this difference has no uncertainty"
                                          : "so few cycles show no scatter, and so no uncertainty",
                    fmt::format("{}ive 'u', or the comparator's 'process: {{within_sd: ...}}'",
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
    if (!origin.sound) continue;
    if (purpose == Purpose::solve && comparison.to_measure()) {
      return diagnostics.error(origin.where, "this comparison holds no 'difference' or 'readings'",
                               "Type them in, or measure the scheme with 'borda run'");
    }
    if (scheme.corrections && (trust_absence || (!keys["air"] && !keys["climate"]))) {
      check_air(scheme, comparison, origin.where, diagnostics);
    }
    if (trust_absence || !keys["comparator"] || (scheme.comparator && origins.comparator.sound)) {
      check_uncertainty(scheme, comparison, origin.where, diagnostics);
    }
  }
  if (purpose == Purpose::measure && trust_absence && !scheme.has_work()) {
    keys["comparisons"].error("every comparison holds data, so there is nothing to measure",
                              "Use 'borda solve', or add --simulate");
  }
}

}  // namespace borda
