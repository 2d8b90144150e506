// A climate station's entry in the lab file, with its certificates.

#include <fmt/core.h>

#include <algorithm>

#include "daemon/input/connection_reader.h"
#include "daemon/input/correction_reader.h"
#include "daemon/input/lab_reader.h"

namespace borda {
namespace {

std::optional<Thermometer> read_thermometer(const Mapping& station) {
  if (station["prt"] && station["thermistor"])
    station["prt"].error("it has both a 'prt' and a 'thermistor'", "Keep one");
  if (station["prt"]) {
    const Mapping keys(station["prt"], {"r0", "a", "b"});
    constexpr Measure<Resistance> r0{Dimension::resistance, "0.1 ohm", "100 kohm"};
    return PlatinumThermometer{keys.require("r0", "100.012 ohm").quantity(r0).value_or(units::ohm),
                               keys.require("a", "3.9083e-3").number(3e-3, 5e-3).value_or(4e-3),
                               keys.require("b", "-5.775e-7").number(-1e-5, 1e-5).value_or(0)};
  }
  if (!station["thermistor"]) return std::nullopt;
  const Mapping keys(station["thermistor"], {"a", "b", "c"});
  return Thermistor{keys.require("a", "1.129e-3").number(-1e-2, 1e-2).value_or(0),
                    keys.require("b", "2.341e-4").number(1e-5, 1e-2).value_or(1e-4),
                    keys.require("c", "8.775e-8").number(-1e-5, 1e-5).value_or(0)};
}

void choose_channels(const Mapping& keys, StationSpec& spec) {
  std::optional<Channels> given = channels_given(spec.connection, true);
  const bool gives_resistance = given && given->erase(Channel::resistance) > 0;
  if (gives_resistance) given->insert(Channel::temperature);
  if (gives_resistance != spec.thermometer.has_value()) {
    keys.field().objection(
        gives_resistance ? "it gives a resistance, which needs a 'prt' or a 'thermistor'"
                         : "it gives no resistance for a 'prt' or a 'thermistor'",
        gives_resistance ? "Add the coefficients from the certificate" : "Remove them");
  }
  const std::vector<std::string_view> names(channel_names.begin(), channel_names.end() - 1);
  spec.connection.settings.gives_all_used = given || keys["measures"];
  if (given) spec.measures = channels_given(spec.connection, false).value();
  if (spec.measures.erase(Channel::resistance) > 0) spec.measures.insert(Channel::temperature);
  if (spec.measures.contains(Channel::humidity)) spec.measures.erase(Channel::dew_point);
  if (keys["measures"]) spec.measures.clear();
  for (const Field& item : keys["measures"].items()) {
    if (const auto index = item.word_among(names))
      spec.measures.insert(static_cast<Channel>(*index));
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    const auto channel = static_cast<Channel>(i);
    if (keys[names[i]] && !keys["measures"]) spec.measures.insert(channel);
    if (given && spec.measures.contains(channel) && !given->contains(channel)) {
      keys.field().objection(fmt::format("'{}' gives no {}", spec.connection.driver, names[i]),
                             "Remove it from this station");
    }
  }
}

StationSpec read_station(const Field& field, const NamedFiles& files) {
  const Mapping keys(field, connection_keys({"interval", "stale_after", "measures", "temperature",
                                             "pressure", "humidity", "dew_point", "co2", "prt",
                                             "thermistor", "calibrated_until"}));
  StationSpec spec{
      .name = field.name(),
      .connection = read_connection(keys, InstrumentKind::station, files),
      .interval = keys["interval"].duration("1 ms", "1 h").value_or(std::chrono::seconds(10)),
      .corrections = read_corrections([&keys](std::string_view key) { return keys[key]; }),
      .thermometer = read_thermometer(keys),
      .stale_after = keys["stale_after"].duration("1 ms", "24 h"),
      .calibrated_until = keys["calibrated_until"].date()};
  if (spec.longest_age() <= spec.interval) {
    keys["stale_after"].objection("every sample would be too old before the next one is taken",
                                  "Make 'stale_after' a few times 'interval'");
  }
  choose_channels(keys, spec);
  spec.connection.settings.used = spec.measures;
  if (spec.thermometer && spec.connection.settings.used.erase(Channel::temperature) > 0)
    spec.connection.settings.used.insert(Channel::resistance);
  return spec;
}

bool is_vaisala_on_modbus(const StationSpec& spec) {
  return !spec.connection.profile && register_map_of(spec.connection);
}

/// An Indigo speaks Modbus TCP, and so do the probes behind it. Any other Vaisala on a raw TCP port
/// is taken to be behind a serial server, and speaks RTU.
void choose_modbus_protocol(const Field& field, StationSpec& spec,
                            std::span<const StationSpec> all) {
  using namespace std::chrono_literals;
  const auto* tcp = std::get_if<TcpEndpoint>(&spec.connection.endpoint);
  const bool is_raw_tcp = tcp != nullptr && tcp->protocol == TcpProtocol::raw;
  const auto is_its_gateway = [&](const StationSpec& other) {
    const InstrumentSettings& its = other.connection.settings;
    return is_vaisala_on_modbus(other) &&
           canonical_address(other.connection.endpoint) ==
               canonical_address(spec.connection.endpoint) &&
           (its.option("protocol").empty() ? its.option("model") == "indigo500"
                                           : its.option("protocol") == "tcp");
  };
  InstrumentSettings& settings = spec.connection.settings;
  if (is_vaisala_on_modbus(spec) && is_raw_tcp && settings.option("protocol").empty()) {
    if (std::ranges::any_of(all, is_its_gateway)) {
      settings.options["protocol"] = "tcp";
    } else if (tcp->port == 502) {
      field.warning("port 502 is that of Modbus TCP, but this station will be asked in Modbus RTU",
                    "Add the option 'protocol: tcp', or 'protocol: rtu' if that is right");
    }
  }
  const auto map = register_map_of(spec.connection);
  if (!map || map->protocol != modbus::Protocol::tcp) return;
  if (!is_raw_tcp)
    field.error("Modbus TCP needs a port like tcp://host:502", "Correct 'port', or use RTU");
  if (!is_vaisala_on_modbus(spec)) return;
  // An Indigo takes about 2 s for a reply, and a sample may wait for those of two probes.
  if (!field.has("timeout")) settings.timeout = 6s;
  if (!spec.stale_after) spec.stale_after = std::max<Duration>(spec.longest_age(), 30s);
}

}  // namespace

std::vector<StationSpec> read_stations(const std::vector<Field>& fields, const NamedFiles& files) {
  std::vector<StationSpec> stations;
  stations.reserve(fields.size());
  for (const Field& field : fields) stations.push_back(read_station(field, files));
  for (std::size_t i = 0; i < fields.size(); ++i)
    choose_modbus_protocol(fields[i], stations[i], stations);
  return stations;
}

}  // namespace borda
