#include <fmt/format.h>

#include "core/aerostatic.h"
#include "daemon/input/lab_reader.h"
#include "daemon/input/measures.h"
#include "daemon/input/method_readers.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

std::vector<Pressure> read_pressures(const Field& field, const Scheme& scheme) {
  std::vector<Pressure> pressures;
  for (const Field& item : field.items()) {
    const auto pressure = item.quantity(measures::air_pressure);
    if (!pressure) continue;
    pressures.push_back(*pressure);
    const auto& controller = scheme.pressure_controller;
    if (controller && (*pressure < controller->limits.low || *pressure > controller->limits.high)) {
      item.objection(fmt::format("{:g} hPa is outside the limits of '{}', {:g} to {:g} hPa",
                                 pressure->in(units::hpa), controller->name,
                                 controller->limits.low.in(units::hpa),
                                 controller->limits.high.in(units::hpa)),
                     "Choose a pressure within them");
    }
  }
  return pressures;
}

/// Turns the comparisons that are to be measured into one group for each time that they are.
void read_pressure_steps(const SchemeDraft& draft) {
  Scheme& scheme = draft.scheme;
  const Mapping keys(
      draft.keys.require("pressure", "{targets: [700 hPa, 850 hPa, 1000 hPa]}"),
      {"controller", "targets", "groups", "leak_wait", "settle", "tolerance", "finish_at"});
  const std::vector<PressureControllerSpec>& all = scheme.lab.pressure_controllers;
  if (const auto index = keys["controller"].name_among(names_of(all, &PressureControllerSpec::name),
                                                       "pressure controller")) {
    scheme.pressure_controller = all[*index];
  }
  const std::vector<Pressure> targets =
      read_pressures(keys.require("targets", "[700 hPa, 1000 hPa]"), scheme);
  const int groups = keys["groups"].integer(1, 500).value_or(1);
  PressureProcedure& procedure = scheme.procedure.pressure;
  procedure.settle = keys.require("settle", "30 min").duration("0 s", "30 d").value_or(Duration{});
  procedure.leak_wait = keys["leak_wait"].duration("0 s", "30 d");
  procedure.tolerance = keys["tolerance"]
                            .quantity(Measure<Pressure>{Dimension::pressure, "0.01 hPa", "200 hPa"})
                            .value_or((scheme.pressure_controller ? 1 : 20) * units::hpa);
  for (const Pressure last : read_pressures(keys["finish_at"], scheme)) procedure.finish_at = last;
  if (procedure.leak_wait && keys["controller"]) {
    keys["leak_wait"].error(
        "a pressure controller would keep the pressure constant, so the chamber could not leak",
        "Remove one of the two");
  }
  if (scheme.stations.empty() && !draft.keys["climate"] && draft.origins.design_is_whole) {
    keys.field().error("the air in the chamber must be measured", "Name a station under 'climate'");
  }

  const std::vector<Comparison> listed = std::exchange(scheme.comparisons, {});
  const std::vector<Origin> origins = std::exchange(draft.origins.comparisons, {});
  // Our choice: 2000 groups are months of weighing, so more is a slip.
  if (targets.size() * static_cast<std::size_t>(groups) * listed.size() > 2000) {
    return keys.field().error("that makes over 2000 groups", "Take fewer");
  }
  for (std::size_t i = 0; i < listed.size(); ++i) {
    if (!listed[i].to_measure()) draft.add(listed[i], origins[i]);
  }
  for (const Pressure target : targets) {
    for (std::size_t k = 0; k < static_cast<std::size_t>(groups) * listed.size(); ++k) {
      Comparison group = listed[k % listed.size()];
      group.pressure = target;
      if (group.to_measure()) draft.add(group, origins[k % listed.size()]);
    }
  }
}

/// As far as they are known beforehand. Empty if some comparison has none.
std::vector<Density> foreseen_densities(const Scheme& scheme) {
  std::vector<Density> densities;
  for (const Comparison& one : scheme.comparisons) {
    const TypedAir air =
        one.air_per_reading.empty() ? one.air.value_or(TypedAir{}) : one.air_per_reading[0];
    if (one.pressure) {
      const Density set = air_density({reference_temperature, *one.pressure, 50 * units::percent});
      // A chamber that leaks comes nearer to the room's air with each group.
      const double leaked = static_cast<double>(densities.size()) /
                            static_cast<double>(scheme.comparisons.size() - 1);
      densities.push_back(scheme.procedure.pressure.leak_wait && !densities.empty()
                              ? set + leaked * (conventional_air - set)
                              : set);
    } else if (air.is_complete()) {
      densities.push_back(air.density ? air.density->value
                                      : air_density(*air.climate(), air.formula));
    } else {
      return {};
    }
  }
  return densities;
}

void check_lines(const SchemeDraft& draft) {
  const Scheme& scheme = draft.scheme;
  const Field field = draft.keys["pressure"] ? draft.keys["pressure"] : draft.keys["comparisons"];
  const std::vector<Density> densities = foreseen_densities(scheme);
  if (densities.empty()) return;
  const Problem problem = problem_of(scheme);
  const AerostaticReach reach = aerostatic_reach(problem, densities);
  const auto [least, most] = std::ranges::minmax(densities);
  if (reach.tests.empty()) {
    field.objection("every weight is a reference, so there is nothing to find",
                    "Compare a weight with those of known mass and volume");
  } else if (reach.dof == 0 || least == most) {
    field.objection(
        "the fit needs air of different densities, and at least one group more than two for each "
        "weight",
        "Add pressures or groups");
  } else if (!reach.undetermined.empty()) {
    field.objection(fmt::format("the mass and the volume cannot be told apart for: {}",
                                list_of(ids_of({reach.undetermined}, problem.weights))),
                    "Compare each weight, directly or through others, with a reference in air of "
                    "at least two different densities");
  } else if (const auto narrow = narrow_range(least, most)) {
    field.warning(*narrow, "Widen the range of pressures");
  }
}

void read_aerostatic(const SchemeDraft& draft) {
  read_comparisons(draft);
  // The density that is to be found is not also assumed.
  for (const auto& [index, role] : draft.scheme.roles) {
    Weight& weight = draft.scheme.lab.weights[index];
    if (role != Role::reference && role != Role::auxiliary &&
        std::exchange(weight.density_assumed, false))
      weight.density.reset();
  }
  if (!draft.scheme.corrects_buoyancy()) {
    draft.keys["corrections"].error("aerostatic weighing needs the differences as indicated",
                                    "Remove 'corrections'");
  }
  if (draft.scheme.has_work()) {
    read_pressure_steps(draft);
  } else if (draft.keys["pressure"]) {
    draft.keys["pressure"].error("every comparison holds data, so no pressure is to be set",
                                 "Remove 'pressure'");
  }
  if (draft.keys.field().diagnostics().error_count() == 0) check_lines(draft);
}

}  // namespace

MethodReader aerostatic_reader() {
  return {{"references", "checks", "unknowns", "makeweights", "comparisons", "pressure", "cycle",
           "cycles", "drift", "grouping", "unit", "scatter", "convection", "process_u",
           "extra_uncertainties", "pre_cycles", "centring", "reload_delay", "adjust_every"},
          read_aerostatic};
}

}  // namespace borda
