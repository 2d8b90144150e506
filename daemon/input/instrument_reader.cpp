#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/corrections.h"
#include "daemon/input/connection_reader.h"
#include "daemon/input/lab_reader.h"
#include "daemon/input/measures.h"

namespace borda {
namespace {

using namespace std::chrono_literals;

std::optional<Averaging> read_stability(const Field& field, const ComparatorSpec& spec) {
  if (!field.is_mapping() &&
      !field.choice<bool>({{"flag", false}, {"average", true}}).value_or(false))
    return std::nullopt;
  // The usual figures are those of the Measurement Standards Laboratory of New Zealand.
  const Mapping keys(field.is_mapping() ? field : field.absent(),
                     {"readings", "interval", "spread"});
  const Averaging rule{
      keys["readings"].integer(2, 1000).value_or(5),
      keys["interval"].duration("0 s", "1 min").value_or(500ms),
      keys["spread"].quantity(measures::mass_u).value_or(2.25 * spec.model.resolution)};
  if (!spec.connection || spec.connection->is_manual())
    field.error("'stability' applies only to a comparator that Borda reads through a port",
                "Remove it");
  return rule;
}

std::optional<Adjustment> read_adjustment(const Field& field) {
  const Mapping keys(field, {"mass", "density", "reading"});
  const auto mass = keys.require("mass", "{value: 10 g, u: 0.005 mg}").uncertain(measures::mass);
  const auto density = keys.require("density", "8000 kg/m3").quantity(measures::solid_density);
  const auto reading = keys.require("reading", "10 g").quantity(measures::mass);
  if (!mass || !density || !reading) return std::nullopt;
  const Mass apart = abs(mass->value - *reading);
  // Rules of thumb: 5 % is a wrong unit or weight, and 0.1 % is a balance far out of adjustment.
  if (apart > 0.05 * *reading) {
    field.objection("the adjustment's mass and reading differ by over 5 %",
                    "Check them and their units");
  } else if (apart > 0.001 * *reading) {
    field.warning("the adjustment's mass and reading differ by over 0.1 %", "Check them");
  }
  return Adjustment{*mass, *density, *reading};
}

void read_position_corrections(const Field& field, ComparatorModel& model) {
  for (const Field& item : field.items()) {
    const Mapping keys(item, {"positions", "correction"});
    const auto positions = read_positions(keys.require("positions", "[1, 2]"));
    const auto correction = keys.require("correction", "0.0015 mg").uncertain(measures::difference);
    if (!positions || !correction) continue;
    if (find_position_correction(model, positions)) {
      item.error(
          fmt::format("positions {} and {} have a correction already", positions->a, positions->b),
          "Keep one of them. For the reverse order, Borda changes the sign by itself");
    }
    model.position_corrections.push_back({*positions, *correction});
  }
}

std::optional<Uncertain<Fraction>> read_sensitivity(const Field& field) {
  if (!field.is_mapping()) {
    const auto exact = field.number(0.9, 1.1);
    return exact ? std::optional(Uncertain<Fraction>{*exact * units::one, {}}) : std::nullopt;
  }
  const Mapping keys(field, {"value", "u", "U", "k"});
  const auto value = keys.require("value", "1.00002").number(0.9, 1.1);
  double u = keys["u"].number(0, 0.1).value_or(0);
  if (keys["U"] || keys["k"]) {
    u = keys.require("U", "2e-6").number(0, 0.1).value_or(0) /
        keys.require("k", "2").number(1, 15).value_or(1);
    if (keys["u"]) keys["u"].error("both 'u' and 'U' are given", "Keep one");
  }
  return Uncertain<Fraction>{value.value_or(1) * units::one, u * units::one};
}

AcceptedProcess read_process(const Field& field) {
  const Mapping keys(field, {"up_to", "within_sd", "within_dof", "within_cycles", "between_sd",
                             "placement_sd", "reading_sd"});
  const auto sd = [&](std::string_view key) {
    const auto spread = keys[key].spread(measures::mass_u);
    return spread ? std::optional(spread->u) : std::nullopt;
  };
  if (keys["within_cycles"] && !keys["within_sd"])
    keys["within_cycles"].error("'within_cycles' belongs to a 'within_sd'",
                                "Add one, or remove it");
  return {.up_to = keys["up_to"].quantity(measures::mass),
          .within_sd = keys["within_sd"].quantity(measures::mass),
          .within_dof = keys["within_dof"].number(1, 1e9),
          .within_cycles = keys["within_cycles"].integer(1, 10000),
          .between_sd = sd("between_sd"),
          .placement_sd = sd("placement_sd").value_or(Mass{}),
          .reading_sd = keys["reading_sd"].quantity(measures::mass)};
}

std::vector<AcceptedProcess> read_processes(const Field& field) {
  std::vector<AcceptedProcess> processes;
  const bool is_list = field && field.node()->kind == Node::Kind::list;
  for (const Field& item : is_list ? field.items() : std::vector{field}) {
    const std::size_t errors_before = field.diagnostics().error_count();
    const AcceptedProcess next = read_process(item);
    if (!item || field.diagnostics().error_count() > errors_before) continue;
    if (!processes.empty() &&
        (!processes.back().up_to || (next.up_to && next.up_to <= processes.back().up_to))) {
      item.error("the entry before this one already covers these loads",
                 "Give each entry an 'up_to', and list them by rising load");
    }
    processes.push_back(next);
  }
  return processes;
}

Mapping comparator_keys(const Field& field) {
  return {field, connection_keys({"capacity", "least_load", "weighing_range", "resolution",
                                  "sensitivity", "adjustment", "position_corrections",
                                  "eccentricity_u", "linearity_u", "process", "stability",
                                  "most_weights", "settle", "climate", "exchanger"})};
}

ComparatorSpec read_comparator(const Field& field, const NamedFiles& files) {
  const Mapping keys = comparator_keys(field);
  ComparatorSpec spec{.name = field.name(),
                      .capacity = keys["capacity"].quantity(measures::mass),
                      .weighing_range = keys["weighing_range"].quantity(measures::mass),
                      .most_weights = keys["most_weights"].integer(1, 100),
                      .least_load = keys["least_load"].quantity(measures::mass),
                      .settle = keys["settle"].duration("0 s", "6 h")};
  if (spec.capacity && spec.least_load > spec.capacity)
    keys["least_load"].error("the 'least_load' is above the 'capacity'",
                             "Check both and their units");
  if (keys["driver"] || keys["profile"] || keys["port"])
    spec.connection = read_connection(keys, InstrumentKind::comparator, files);

  const auto or_zero = [](const Field& u) {
    return u.spread(measures::mass_u).value_or(Uncertain<Mass>{});
  };
  spec.model = {.resolution = keys["resolution"].quantity(measures::mass).value_or(Mass{}),
                .sensitivity = read_sensitivity(keys["sensitivity"]),
                .adjustment = read_adjustment(keys["adjustment"]),
                .eccentricity = or_zero(keys["eccentricity_u"]),
                .linearity = or_zero(keys["linearity_u"]),
                .processes = read_processes(keys["process"])};
  read_position_corrections(keys["position_corrections"], spec.model);
  const auto averaging = read_stability(keys["stability"], spec);
  if (spec.connection) spec.connection->settings.averaging = averaging;
  if (spec.model.sensitivity && spec.model.adjustment) {
    keys["adjustment"].warning("'adjustment' is not used, because 'sensitivity' is given",
                               "Remove one of the two");
  }
  return spec;
}

ExchangerSpec read_exchanger(const Field& field, const Lab& lab, const NamedFiles& files) {
  const Mapping keys(field, connection_keys({"via", "positions", "move_time"}));
  ExchangerSpec spec{
      .name = field.name(),
      .connection = read_connection(keys, InstrumentKind::exchanger, files, !keys["via"]),
      .positions = keys.require("positions", "4").integer(2, 99).value_or(0),
      .move_time = keys["move_time"].duration("0 s", "1 h")};
  if (!spec.connection.profile && spec.positions > 9)
    keys["positions"].error("a Mettler handler has at most 9 positions", "Check the number");
  const auto host =
      keys["via"].name_among(names_of(lab.comparators, &ComparatorSpec::name), "comparator");
  if (!host) return spec;
  const ComparatorSpec& comparator = lab.comparators[*host];
  spec.via = comparator.name;
  if (comparator.connection) spec.connection.endpoint = comparator.connection->endpoint;
  if (comparator.connection && comparator.connection->is_manual()) {
    keys["via"].error("a comparator that is read by hand has no port that an exchanger could share",
                      "Give the exchanger a 'port'");
  } else if (keys["port"] || keys["serial"]) {
    keys["via"].error("an exchanger on its comparator's line has no port of its own",
                      "Remove either 'via', or 'port' and 'serial'");
  }
  return spec;
}

/// The instruments that go with a comparator, once all have been read.
void read_companions(const Field& field, const Lab& lab, ComparatorSpec& spec) {
  const Mapping keys = comparator_keys(field);
  spec.stations = read_station_names(keys["climate"], lab);
  spec.exchanger =
      keys["exchanger"].name_among(names_of(lab.exchangers, &ExchangerSpec::name), "exchanger");
  for (std::size_t index = 0; !spec.exchanger && index < lab.exchangers.size(); ++index) {
    if (lab.exchangers[index].via == spec.name) spec.exchanger = index;
  }
  if (!spec.exchanger) return;
  const ExchangerSpec& exchanger = lab.exchangers[*spec.exchanger];
  if (exchanger.via && exchanger.via != spec.name) {
    keys["exchanger"].error(
        fmt::format("'{}' belongs to the comparator '{}'", exchanger.name, *exchanger.via),
        "Name this comparator's own exchanger, or remove the key");
  }
}

PressureControllerSpec read_pressure_controller(const Field& field, const NamedFiles& files) {
  const Mapping keys(field, connection_keys({"limits", "slew_per_minute"}));
  constexpr Measure<Pressure> slew{Dimension::pressure, "0.01 hPa", "100000 hPa"};
  return {field.name(), read_connection(keys, InstrumentKind::pressure_controller, files),
          read_band(keys.require("limits", "[600 hPa, 1100 hPa]"), measures::air_pressure)
              .value_or(Band<Pressure>{Pressure{}, 1e6 * units::pa}),
          keys.require("slew_per_minute", "10 hPa").quantity(slew).value_or(units::hpa)};
}

}  // namespace

std::optional<Positions> read_positions(const Field& field) {
  if (!field) return std::nullopt;
  std::vector<int> numbers;
  for (const Field& item : field.items()) {
    const auto number = item.integer(1, 99);
    if (!number) return std::nullopt;
    numbers.push_back(*number);
  }
  if (numbers.size() == 2 && numbers[0] != numbers[1]) return Positions{numbers[0], numbers[1]};
  field.error("'positions' must be two different positions", "Write those of a and b, like [1, 2]");
  return std::nullopt;
}

std::vector<std::size_t> read_station_names(const Field& field, const Lab& lab) {
  std::vector<std::size_t> stations;
  for (const Field& item : field.items()) {
    if (const auto index =
            item.name_among(names_of(lab.stations, &StationSpec::name), "climate station"))
      stations.push_back(*index);
  }
  return stations;
}

void read_instruments(const Mapping& lab, const NamedFiles& files, LabReading& reading) {
  std::map<std::string, int> lines;
  const auto entries = [&](std::string_view key) {
    std::vector<Field> fields;
    for (const auto& [name, value] : lab[key].entries()) {
      const auto [first, is_new] = lines.emplace(value.name(), name.where().line);
      const bool same_list = std::ranges::count(fields, value.name(), &Field::name) > 0;
      if (!is_new && !same_list) {
        name.error(fmt::format("the name '{}' is taken by the instrument on line {}", value.name(),
                               first->second),
                   "Give each instrument its own name");
      }
      fields.push_back(value);
    }
    return fields;
  };
  const std::vector<Field> comparators = entries("comparators");
  for (const Field& field : comparators) {
    const std::size_t errors_before = field.diagnostics().error_count();
    reading.lab.comparators.push_back(read_comparator(field, files));
    reading.comparators.push_back(
        {field.where(), field.diagnostics().error_count() == errors_before});
  }
  for (const Field& field : entries("exchangers")) {
    reading.lab.exchangers.push_back(read_exchanger(field, reading.lab, files));
  }
  reading.lab.stations = read_stations(entries("climate_stations"), files);
  for (std::size_t index = 0; index < comparators.size(); ++index)
    read_companions(comparators[index], reading.lab, reading.lab.comparators[index]);
  for (const Field& field : entries("pressure_controllers")) {
    reading.lab.pressure_controllers.push_back(read_pressure_controller(field, files));
  }
}

}  // namespace borda
