#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/corrections.h"
#include "daemon/input/lab_reader.h"
#include "daemon/input/measures.h"
#include "drivers/catalogue.h"

namespace borda {
namespace {

using namespace std::chrono_literals;

/// The keys of every instrument, and `others`.
std::vector<std::string_view> connection_keys(std::vector<std::string_view> others) {
  others.insert(others.begin(), {"driver", "port", "serial", "serial_number", "timeout"});
  return others;
}

Endpoint read_endpoint(const Mapping& keys, SerialSettings settings) {
  if (const auto written = keys["serial"].text()) {
    const auto parsed = parse_serial_settings(*written);
    if (parsed) settings = *parsed;
    if (!parsed) {
      keys["serial"].error(
          fmt::format("'{}' is not a serial setting", *written),
          "Give a standard baud rate and the framing, like '9600 8N1' or '4800 7E1 xonxoff'");
    }
  }
  const Field field = keys.require("port", "/dev/serial/by-id/usb-example-if00-port0");
  const std::string port = field.text().value_or("");
  if (const auto tcp = parse_tcp_endpoint(port)) return *tcp;
  if (port.starts_with("rfc2217://")) {
    field.error("this version does not speak RFC 2217",
                "Set the serial server to raw TCP and write tcp://host:port");
  } else if (!port.empty() && !port.starts_with('/')) {
    field.error(fmt::format("'{}' is not a port", port),
                "Give a device's full path, like /dev/ttyUSB0, or tcp://host:port");
  }
  return SerialEndpoint{port, settings};
}

/// All but the endpoint, which is read only if `own_port`.
template <class Kind>
Connection read_connection(const Mapping& keys, bool own_port = true) {
  std::vector<std::string_view> names;
  for (const Driver<Kind>& driver : drivers<Kind>()) names.push_back(driver.name);
  const auto index = keys.require("driver", names.front()).word_among(names);
  const Driver<Kind>& driver = drivers<Kind>()[index.value_or(0)];
  return {std::string(driver.name),
          own_port ? read_endpoint(keys, driver.factory_settings) : Endpoint{},
          {keys.field().name(), keys["serial_number"].text(),
           keys["timeout"].duration("1 ms", "1 h").value_or(driver.usual_timeout)}};
}

std::optional<Adjustment> read_adjustment(const Field& field) {
  const Mapping keys(field, {"mass", "density", "reading"});
  const auto mass = keys.require("mass", "{value: 10 g, u: 0.005 mg}").uncertain(measures::mass);
  const auto density = keys.require("density", "8000 kg/m3").quantity(measures::solid_density);
  const auto reading = keys.require("reading", "10 g").quantity(measures::mass);
  if (!mass || !density || !reading) return std::nullopt;
  const Mass apart = abs(mass->value - *reading);
  if (apart > 0.05 * *reading) {
    field.error("the adjustment's mass and reading differ by over 5 %",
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
          "Keep one; the reverse order takes the opposite sign by itself");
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

ComparatorSpec read_comparator(const Field& field) {
  const Mapping keys(field, connection_keys({"capacity", "weighing_range", "resolution",
                                             "sensitivity", "adjustment", "position_corrections",
                                             "eccentricity_u", "linearity_u", "process"}));
  ComparatorSpec spec{.name = field.name(),
                      .capacity = keys["capacity"].quantity(measures::mass),
                      .weighing_range = keys["weighing_range"].quantity(measures::mass)};
  if (keys["driver"] || keys["port"]) spec.connection = read_connection<Comparator>(keys);

  const Mapping process(keys["process"], {"within_sd", "within_dof", "between_sd"});
  const auto or_zero = [](const Field& u) {
    return u.spread(measures::mass_u).value_or(Uncertain<Mass>{});
  };
  spec.model = {.resolution = keys["resolution"].quantity(measures::mass).value_or(Mass{}),
                .sensitivity = read_sensitivity(keys["sensitivity"]),
                .adjustment = read_adjustment(keys["adjustment"]),
                .eccentricity = or_zero(keys["eccentricity_u"]),
                .linearity = or_zero(keys["linearity_u"]),
                .within_sd = process["within_sd"].quantity(measures::mass),
                .within_dof = process["within_dof"].number(1, 1e9),
                .between_sd = or_zero(process["between_sd"]).u};
  read_position_corrections(keys["position_corrections"], spec.model);
  if (spec.model.sensitivity && spec.model.adjustment) {
    keys["adjustment"].warning("'adjustment' is not used, because 'sensitivity' is given",
                               "Remove one of the two");
  }
  return spec;
}

ExchangerSpec read_exchanger(const Field& field, const Lab& lab) {
  const Mapping keys(field, connection_keys({"via", "positions", "move_time"}));
  ExchangerSpec spec{.name = field.name(),
                     .connection = read_connection<Exchanger>(keys, !keys["via"]),
                     .positions = keys.require("positions", "4").integer(2, 9).value_or(0),
                     .move_time = keys["move_time"].duration("0 s", "1 h")};
  const auto host =
      keys["via"].name_among(names_of(lab.comparators, &ComparatorSpec::name), "comparator");
  if (!host) return spec;
  const ComparatorSpec& comparator = lab.comparators[*host];
  spec.via = comparator.name;
  if (comparator.connection) spec.connection.endpoint = comparator.connection->endpoint;
  if (keys["port"] || keys["serial"]) {
    keys["via"].error("an exchanger on its comparator's line has no port of its own",
                      "Remove either 'via', or 'port' and 'serial'");
  }
  return spec;
}

StationSpec read_station(const Field& field) {
  const Mapping keys(field, connection_keys({"interval", "stale_after", "measures", "temperature",
                                             "pressure", "humidity"}));
  constexpr Measure<Temperature> temperature{Dimension::temperature_step, "-5 K", "5 K"};
  constexpr Measure<Pressure> pressure{Dimension::pressure, "-20 hPa", "20 hPa"};
  constexpr Measure<Fraction> humidity{Dimension::fraction, "-20 %", "20 %"};
  StationSpec spec{field.name(),
                   read_connection<ClimateStation>(keys),
                   keys["interval"].duration("1 ms", "1 h").value_or(10s),
                   {keys["temperature"].uncertain(temperature, "correction"),
                    keys["pressure"].uncertain(pressure, "correction"),
                    keys["humidity"].uncertain(humidity, "correction")}};
  spec.stale_after = keys["stale_after"].duration("1 ms", "24 h");
  if (spec.longest_age() <= spec.interval) {
    keys["stale_after"].error("every sample would go stale before the next",
                              "Make 'stale_after' a few times 'interval'");
  }
  if (keys["measures"]) spec.measures = {false, false, false};
  for (const Field& item : keys["measures"].items()) {
    const auto flag =
        item.choice<bool ClimateSelection::*>({{"temperature", &ClimateSelection::temperature},
                                               {"pressure", &ClimateSelection::pressure},
                                               {"humidity", &ClimateSelection::humidity}});
    if (flag) spec.measures.*(*flag) = true;
  }
  return spec;
}

PressureControllerSpec read_pressure_controller(const Field& field) {
  const Mapping keys(field, connection_keys({"limits", "slew_per_minute"}));
  if (keys["serial_number"]) {
    keys["serial_number"].error("no way to ask this controller for its serial number is known",
                                "Remove it");
  }
  constexpr Measure<Pressure> slew{Dimension::pressure, "0.01 hPa", "100000 hPa"};
  return {field.name(), read_connection<PressureController>(keys),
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

void read_instruments(const Mapping& lab, LabReading& reading) {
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
  for (const Field& field : entries("comparators")) {
    const std::size_t errors_before = field.diagnostics().error_count();
    reading.lab.comparators.push_back(read_comparator(field));
    reading.comparators.push_back(
        {field.where(), field.diagnostics().error_count() == errors_before});
  }
  for (const Field& field : entries("exchangers")) {
    reading.lab.exchangers.push_back(read_exchanger(field, reading.lab));
  }
  for (const Field& field : entries("climate_stations")) {
    reading.lab.stations.push_back(read_station(field));
  }
  for (const Field& field : entries("pressure_controllers")) {
    reading.lab.pressure_controllers.push_back(read_pressure_controller(field));
  }
}

}  // namespace borda
