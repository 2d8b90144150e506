#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "daemon/input/checks/scheme_checks.h"
#include "daemon/model/legs.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

void check_comparator(const Scheme& scheme, const SchemeOrigins& origins, const Mapping& keys,
                      bool makes_up) {
  if (makes_up && (!scheme.comparator || !scheme.comparator->connection)) return;
  if (!scheme.comparator) {
    std::ignore = keys.require("comparator", "ax1006");
    return;
  }
  const ComparatorSpec& comparator = *scheme.comparator;
  const std::vector<ComparatorSpec>& all = scheme.lab.comparators;
  const auto entry = std::ranges::find(all, comparator.name, &ComparatorSpec::name);
  const Origin origin =
      entry == all.end() ? Origin{}
                         : origins.lab.comparators[static_cast<std::size_t>(entry - all.begin())];
  if (!origin.sound) return;
  const auto require = [&](bool present, std::string_view what, std::string_view example) {
    if (present || makes_up) return;
    keys.field().diagnostics().error(
        origin.where, fmt::format("'{}' has no {}, which measuring needs", comparator.name, what),
        fmt::format("Add {}", example));
  };
  require(comparator.connection.has_value(), "'driver' and 'port'", "them, or use --simulate");
  require(comparator.capacity.has_value(), "'capacity'", "it, for example 'capacity: 1011 g'");
  require(comparator.model.resolution > Mass{}, "'resolution'",
          "it, for example 'resolution: 1 µg'");
  const Procedure& procedure = scheme.procedure;
  const bool adjusts = procedure.adjust != Adjusting::by_hand &&
                       (procedure.adjust_every ||
                        (!scheme.sequences.empty() && procedure.adjust == Adjusting::internal));
  const Profile* profile = comparator.connection ? comparator.connection->profile.get() : nullptr;
  // A Mettler handler may do it in its place.
  const bool has_handler = scheme.exchanger && !scheme.exchanger->connection.profile;
  if (adjusts && !has_handler && profile != nullptr && profile->adjust.empty()) {
    keys["comparator"].error(
        fmt::format("the scheme has '{}' adjust itself, but its profile has no 'adjust'",
                    comparator.name),
        procedure.adjust_every ? "Remove 'adjust_every'"
                               : "Write 'adjust: by-hand' or 'adjust: none'");
  }
  if (scheme.exchanger && scheme.exchanger->via && scheme.exchanger->via != comparator.name) {
    keys["exchanger"].error(fmt::format("'{}' belongs to the comparator '{}'",
                                        scheme.exchanger->name, *scheme.exchanger->via),
                            "Name the comparator and the exchanger that go together");
  }
}

void check_ports(const Scheme& scheme, const Mapping& keys) {
  std::multimap<std::string, const Connection*> users;
  const auto claim = [&](const Connection& connection, const Field& field) {
    const std::string address = address_of(connection.endpoint);
    for (const auto& [taken, other] : users) {
      // Two channels of a thermometer bridge, or two devices on a Modbus line.
      const bool shares = other->driver == connection.driver &&
                          other->settings.options != connection.settings.options;
      if (taken != address || address.empty() || shares) continue;
      field.error(fmt::format("'{}' and '{}' are both on {}", other->settings.name,
                              connection.settings.name, address),
                  "Give each its own port. An exchanger shares its comparator's with 'via', and "
                  "sensors of one driver share one if their 'options' differ");
    }
    users.emplace(address, &connection);
  };
  if (scheme.comparator && scheme.comparator->connection) {
    claim(*scheme.comparator->connection, keys["comparator"]);
  }
  if (scheme.exchanger && !scheme.exchanger->via) {
    claim(scheme.exchanger->connection, keys["exchanger"]);
  }
  for (const StationSpec& station : scheme.stations) claim(station.connection, keys["climate"]);
  if (scheme.pressure_controller) claim(scheme.pressure_controller->connection, keys["pressure"]);
}

void check_stations(const Scheme& scheme, const Mapping& keys, bool makes_up) {
  if (scheme.guards.climate.any() && scheme.stations.empty() && !keys["climate"] &&
      !(makes_up && scheme.corrects_buoyancy())) {
    keys["guards"].error("climate limits need a climate station", "Name one under 'climate'");
  }
  if (scheme.stations.empty()) return;
  Channels measured;
  for (const StationSpec& station : scheme.stations)
    measured.insert(station.measures.begin(), station.measures.end());
  if (measured.contains(Channel::dew_point)) measured.insert(Channel::humidity);
  for (const Channel channel : {Channel::temperature, Channel::pressure, Channel::humidity}) {
    if (measured.contains(channel)) continue;
    keys["climate"].error(fmt::format("none of these stations measures {}", name_of(channel)),
                          "Add one that does, or correct their 'measures'");
  }
  const auto types_co2 = [](const Comparison& one) {
    return one.to_measure() && one.air && one.air->co2;
  };
  if (measured.contains(Channel::co2) &&
      ((scheme.air && scheme.air->co2) || std::ranges::any_of(scheme.comparisons, types_co2))) {
    keys["air"].error("the CO2 is both typed in and measured by a station", "Remove it from 'air'");
  }
}

void check_loading(const Scheme& scheme, const Field& field) {
  const Lab& lab = scheme.lab;
  for (const auto& entry : *scheme.procedure.loading) {
    const Load& load = entry.second;
    if (scheme.exchanger->positions > 0 && entry.first > scheme.exchanger->positions) {
      field.error(fmt::format("'{}' has no position {}", scheme.exchanger->name, entry.first),
                  fmt::format("Use positions 1 to {}", scheme.exchanger->positions));
    }
    check_capacity(load, scheme.comparator_of({}), lab, field.where(), field.diagnostics());
    const auto uses_it = [&](const Comparison& comparison) {
      return comparison.to_measure() &&
             (same_weights(comparison.a, load) || same_weights(comparison.b, load));
    };
    if (std::ranges::none_of(scheme.comparisons, uses_it) && scheme.sequences.empty()) {
      field.warning(fmt::format("{} on position {} is in no comparison, and will not be weighed",
                                name_of(load, lab), entry.first),
                    "Add comparisons for it, if it is to be calibrated");
    }
  }
}

/// A simulation makes one up with the comparator.
bool gets_turntable(const Scheme& scheme, bool makes_up) {
  return makes_up && (!scheme.comparator || !scheme.comparator->connection);
}

void check_comparison(const Scheme& scheme, const Comparison& comparison, const Location& where,
                      const Mapping& keys, bool makes_up) {
  Diagnostics& diagnostics = keys.field().diagnostics();
  if (comparison.cycles == 0 && !makes_up) {
    diagnostics.error(keys.field().where(), "measuring needs 'cycle' and 'cycles'",
                      "Add them, for example 'cycle: ABBA' and 'cycles: 6'");
  } else if (comparison.cycles > 0 && comparison.cycle.is_one_series() &&
             (comparison.cycles - 1) * std::ssize(comparison.loads) + 1 < comparison.drift_order) {
    diagnostics.error(where, "there are too few cycles to fit this drift",
                      "Take more, or choose a lower 'drift'");
  }
  if (comparison.comparator &&
      (!scheme.comparator || comparison.comparator->name != scheme.comparator->name)) {
    diagnostics.error(where,
                      fmt::format("the method '{}' measures on the scheme's own 'comparator' alone",
                                  scheme.traits().key),
                      "Measure this in a scheme of its own");
  }
  const Mass load = nominal_of(comparison.a, scheme.lab.weights);
  if (scheme.comparator && scheme.comparator->least_load > load * (1 + 1e-12)) {
    diagnostics.error(
        where,
        fmt::format("the load {} of {} is below the 'least_load' of '{}', {}",
                    name_of(comparison.a, scheme.lab), format_nominal(load),
                    scheme.comparator->name, format_nominal(*scheme.comparator->least_load)),
        "Use another comparator, or correct its 'least_load'");
  }
  const int most_loads = scheme.exchanger ? scheme.exchanger->positions : 26;
  if (std::ssize(comparison.loads) > most_loads && most_loads > 0) {
    diagnostics.error(where, fmt::format("a cycle here can have at most {} loads", most_loads),
                      "Split it");
  }
  if (comparison.sensitivity_weight && scheme.exchanger) {
    diagnostics.error(where, "an exchanger cannot add a sensitivity weight to a load",
                      "Remove 'exchanger' to weigh by hand, or choose another cycle");
  }
  if (!comparison.positions) return;
  const int last = std::max(comparison.positions->a, comparison.positions->b);
  if (!scheme.exchanger && !keys["exchanger"] && !gets_turntable(scheme, makes_up)) {
    diagnostics.error(where, "'positions' needs an exchanger", "Name one, or remove them");
  } else if (scheme.exchanger && last > scheme.exchanger->positions) {
    diagnostics.error(where, fmt::format("'{}' has no position {}", scheme.exchanger->name, last),
                      fmt::format("Use positions 1 to {}", scheme.exchanger->positions));
  }
}

/// With `makes_up`, it ignores what a simulation says that it supplies.
void check_run(const Scheme& scheme, const SchemeOrigins& origins, const Mapping& keys,
               bool makes_up) {
  std::size_t cycles = 0;
  bool any = std::ranges::any_of(scheme.sequences,
                                 [](const Sequence& one) { return one.readings.empty(); });
  for (std::size_t i = 0; i < scheme.comparisons.size(); ++i) {
    const Comparison& comparison = scheme.comparisons[i];
    if (!comparison.to_measure() || !origins.comparisons[i].sound) continue;
    any = true;
    cycles += static_cast<std::size_t>(comparison.cycles + scheme.procedure.pre_cycles);
    check_comparison(scheme, comparison, origins.comparisons[i].where, keys, makes_up);
  }
  if (!any) return;
  // Our choice: that is about half a year of weighing, so more is a slip.
  constexpr std::size_t most_cycles = 50'000;
  if (cycles > most_cycles) {
    keys["cycles"].error(fmt::format("the scheme has {} cycles in all", cycles),
                         fmt::format("Keep to {} in one run", most_cycles));
  }
  if (!scheme.procedure.has_settle && !makes_up) {
    keys["settle"].error(
        "'settle' is missing" +
            (scheme.comparator ? fmt::format(" for '{}'", scheme.comparator->name) : ""),
        "Add it to the scheme or to the comparator, for example 'settle: 35 s'");
  }
  check_comparator(scheme, origins, keys, makes_up);
  check_ports(scheme, keys);
  check_stations(scheme, keys, makes_up);
  if (scheme.exchanger && scheme.procedure.loading) check_loading(scheme, keys["loading"]);
}

/// By hand, the operator would have to go round all loads for as long as they drift.
void check_automatic_delay(const Scheme& scheme, const Mapping& keys, bool has_exchanger,
                           const std::set<std::string>& by_hand) {
  const Procedure& procedure = scheme.procedure;
  if (!procedure.start_delay.until_settled && !procedure.reload_delay.until_settled) return;
  const Field field = keys[procedure.start_delay.until_settled ? "start_delay" : "reload_delay"];
  if (!has_exchanger) {
    field.error("'auto' weighs the loads while they settle, and so needs an exchanger",
                "Name one, or give a time such as '3 h'");
  } else if (!by_hand.empty()) {
    field.warning(fmt::format("'auto' needs an exchanger, so Borda does not wait for the weights "
                              "on {}",
                              list_of({by_hand.begin(), by_hand.end()})),
                  "Let those weights settle before you weigh them");
  }
}

/// Two comparators of one job cannot share a port either.
void check_ports_of_job(const Scheme& job, const Mapping& keys) {
  std::map<std::string, std::string> users;
  for (const Leg& leg : job.legs) {
    const std::optional<ComparatorSpec>& own = leg.setup.comparator;
    if (!own || !own->connection || own->connection->is_manual()) continue;
    const auto [address, user] =
        *users.emplace(address_of(own->connection->endpoint), own->name).first;
    if (user != own->name)
      keys["lab"].warning(fmt::format("'{}' and '{}' are both on {}, so they measure in turn", user,
                                      own->name, address),
                          "Check their ports");
  }
}

}  // namespace

void check_measuring(const Scheme& scheme, const SchemeOrigins& origins, const Mapping& keys,
                     Purpose purpose) {
  if (purpose == Purpose::solve || !scheme.has_work()) return;
  const bool makes_up = purpose == Purpose::simulate;
  bool has_exchanger = bool(keys["exchanger"]);
  std::set<std::string> by_hand;
  for (const Scheme& run : runs_of(scheme)) {
    check_run(run, origins, keys, makes_up);
    if (scheme.is_job() && run.comparator && !run.exchanger && !gets_turntable(run, makes_up))
      by_hand.insert(run.comparator->name);
    has_exchanger = has_exchanger || run.exchanger || gets_turntable(run, makes_up);
  }
  check_ports_of_job(scheme, keys);
  check_automatic_delay(scheme, keys, has_exchanger, by_hand);
  if (scheme.is_job() && scheme.is_adaptive()) {
    keys["target"].error("only a run on one comparator can measure to a target",
                         "Give 'cycles', or measure on each comparator with a scheme of its own");
  }
  if (has_exchanger) return;
  for (const std::string_view key : {"loading", "centring"}) {
    if (!keys[key] || (key == "centring" && scheme.procedure.centring == 0)) continue;
    keys[key].error(fmt::format("'{}' needs an exchanger", key), "Name one, or remove it");
  }
}

}  // namespace borda
