#include "daemon/input/simulation_defaults.h"

#include <algorithm>
#include <cmath>

#include "daemon/model/legs.h"

namespace borda {
namespace {

using namespace std::chrono_literals;

Connection made_up(const std::string& name, const std::string& driver, Duration timeout) {
  return {driver, SerialEndpoint{"/dev/simulated/" + name, {}}, {name, std::nullopt, timeout}};
}

void add_comparator(Scheme& scheme) {
  if (!scheme.comparator) scheme.comparator = {.name = "comparator"};
  ComparatorSpec& comparator = *scheme.comparator;
  Mass heaviest;
  int last_position = 4;
  bool by_hand = !scheme.sequences.empty();
  for (const Sequence& sequence : scheme.sequences) {
    for (const Weighing& one : sequence.weighings)
      heaviest = std::max(heaviest, nominal_of(one.load, scheme.lab.weights));
  }
  for (const Comparison& comparison : scheme.comparisons) {
    if (comparison.elsewhere) continue;
    heaviest = std::max(heaviest, nominal_of(comparison.a, scheme.lab.weights));
    const Positions positions = comparison.positions.value_or(Positions{});
    last_position = std::max(
        {last_position, positions.a, positions.b, static_cast<int>(comparison.loads.size())});
    by_hand = by_hand || comparison.sensitivity_weight;
  }
  if (!comparator.capacity) {
    comparator.capacity = heaviest;
    scheme.simulation_defaults.emplace_back("the comparator's capacity");
  }
  if (comparator.model.resolution == Mass{}) {
    const double decades = std::ceil(std::log10(heaviest.in(units::kg)));
    comparator.model.resolution = std::pow(10.0, std::max(decades, -1.0)) * units::ug;
    scheme.simulation_defaults.emplace_back("the comparator's resolution");
  }
  if (comparator.connection) return;

  comparator.connection = made_up(comparator.name, "mt-sics", 60s);
  if (by_hand) {
    scheme.simulation_defaults.emplace_back("a comparator");
    return;
  }
  if (!scheme.exchanger) {
    scheme.exchanger = {"exchanger", made_up("exchanger", "mettler-handler", 120s), comparator.name,
                        std::min(last_position, 9)};
  }
  if (scheme.exchanger->via)
    scheme.exchanger->connection.endpoint = comparator.connection->endpoint;
  scheme.simulation_defaults.emplace_back("a comparator with a turntable");
}

void complete_setup(Scheme& scheme) {
  add_comparator(scheme);
  if (scheme.stations.empty() && scheme.corrects_buoyancy()) {
    scheme.stations.push_back({"climate", made_up("climate", "vaisala", 5s), 10s});
    scheme.stations[0].connection.settings.used = scheme.stations[0].measures;
    scheme.simulation_defaults.emplace_back("a climate station");
  }
  if (!std::exchange(scheme.procedure.has_settle, true)) {
    scheme.procedure.settle = 30s;
    scheme.simulation_defaults.emplace_back("30 s of settling");
  }
}

}  // namespace

void set_data_aside(Scheme& scheme, bool is_job) {
  bool had_data = false;
  bool had_no_cycles = false;
  for (Comparison& comparison : scheme.comparisons) {
    had_data = had_data || !comparison.to_measure();
    Comparison blank{comparison.a,      comparison.b,           comparison.cycle,
                     comparison.cycles, comparison.drift_order, comparison.sensitivity_weight,
                     comparison.loads,  comparison.pair};
    blank.part = comparison.part;
    if (is_job) blank.comparator = comparison.comparator;
    blank.pressure = comparison.pressure;
    if (scheme.traits().varies_pressure && comparison.air && !blank.pressure) {
      const TypedAir& air = *comparison.air;
      blank.pressure = air.pressure
                           ? air.pressure->value
                           : 1013.25 * units::hpa *
                                 air.density.value_or(Uncertain<Density>{conventional_air, {}})
                                     .value.in(conventional_air);
      scheme.procedure.pressure.tolerance = units::hpa;
    }
    if (blank.cycle.kind == CycleKind::double_substitution && !blank.sensitivity_weight) {
      blank.cycle.kind = CycleKind::abba;
    }
    if (comparison.to_measure()) blank.u = comparison.u;
    if (comparison.air && comparison.air->co2) {
      blank.air = TypedAir{.co2 = comparison.air->co2};
      scheme.simulation.climate.co2 = comparison.air->co2->value;
    }
    if (scheme.exchanger || !scheme.comparator || !scheme.comparator->connection ||
        (is_job && comparison.to_measure())) {
      blank.positions = comparison.positions;
    }
    had_no_cycles = had_no_cycles || blank.cycles == 0;
    if (blank.cycles == 0) blank.cycles = 6;
    comparison = blank;
  }
  for (Sequence& sequence : scheme.sequences)
    had_data = !std::exchange(sequence.readings, {}).empty() || had_data;
  if (scheme.air) scheme.air = TypedAir{.co2 = scheme.air->co2};
  if (had_data) scheme.simulation_defaults.emplace_back("readings in place of the typed-in data");
  if (had_no_cycles) scheme.simulation_defaults.emplace_back("6 cycles a comparison");
}

void make_up_instruments(Scheme& scheme) {
  if (!scheme.is_job()) return complete_setup(scheme);
  for (std::size_t leg = 0; leg < scheme.legs.size(); ++leg) {
    Scheme run = scheme_of_leg(scheme, leg);
    complete_setup(run);
    scheme.legs[leg].setup = run.setup();
    const auto comparator = std::make_shared<const ComparatorSpec>(run.comparator.value());
    for (const std::size_t row : rows_of_leg(scheme, leg))
      scheme.comparisons[row].comparator = comparator;
    for (const std::string& one : run.simulation_defaults) {
      if (std::ranges::count(scheme.simulation_defaults, one) == 0)
        scheme.simulation_defaults.push_back(one);
    }
  }
}

}  // namespace borda
