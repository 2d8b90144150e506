#include "daemon/input/procedure_reader.h"

#include <fmt/core.h>

#include "daemon/input/lab_reader.h"
#include "daemon/input/measures.h"
#include "drivers/text.h"

namespace borda {
namespace {

std::optional<Loading> read_loading(const Field& field, const WeightNames& names) {
  if (!field) return std::nullopt;
  Loading loading;
  std::map<WeightIndex, int> placed;
  for (const auto& [key, value] : field.entries()) {
    const auto position = key.integer(1, 99);
    const auto load = names.load(value);
    if (!position || !load || load->weights.empty()) continue;
    if (!loading.emplace(*position, *load).second) {
      key.error(fmt::format("position {} is loaded twice", *position), "Keep one of the two");
    }
    for (const WeightIndex weight : load->weights) {
      if (placed.emplace(weight, *position).second) continue;
      value.error(fmt::format("'{}' is on positions {} and {}", names.lab().weights[weight].id,
                              placed[weight], *position),
                  "A weight can be on one position only");
    }
  }
  return loading;
}

Wait read_wait(const Field& field) {
  const std::size_t errors_before = field.diagnostics().error_count();
  const std::string text = lower_case(field.text().value_or("0"));
  if (field.diagnostics().error_count() > errors_before) return {};
  if (text.find_first_of("0123456789") != std::string::npos)
    return {field.duration("0 s", "30 d").value_or(Duration{})};
  if (text != "auto") {
    field.error(fmt::format("'{}' is neither a time nor 'auto'", *field.text()),
                "Write a time such as '3 h', or 'auto' to wait until the loads have settled");
  }
  return {.until_settled = true};
}

}  // namespace

Guards read_guards(const Field& field) {
  const Mapping keys(field,
                     {"class", "temperature", "humidity", "temperature_per_hour",
                      "temperature_per_12_hours", "humidity_per_4_hours", "hold", "suspend_for",
                      "load_tolerance", "most_repeats", "retry_for", "long_gap", "check_stations"});
  Guards guards;
  ClimateLimits& limits = guards.climate;
  if (const auto accuracy_class = read_accuracy_class(keys["class"])) {
    limits = climate_limits(*accuracy_class);
    if (!limits.any()) {
      keys["class"].error("OIML R 111 sets no climate limits for this class",
                          "Choose from E1 to M1, or set the limits by hand");
    }
  }
  if (keys["temperature"])
    limits.temperature = read_band(keys["temperature"], measures::room_temperature);
  if (keys["humidity"]) limits.humidity = read_band(keys["humidity"], measures::humidity);
  const auto replace = [&](std::string_view key, const auto& measure, auto& limit) {
    if (keys[key]) limit = keys[key].quantity(measure);
  };
  constexpr Measure<Temperature> step{Dimension::temperature_step, "1 mK", "40 K"};
  replace("temperature_per_hour", step, limits.temperature_per_hour);
  replace("temperature_per_12_hours", step, limits.temperature_per_12_hours);
  replace("humidity_per_4_hours", measures::humidity, limits.humidity_per_4_hours);
  replace("load_tolerance", measures::mass, guards.load_tolerance);
  guards.hold = keys["hold"].duration("0 s", "24 h").value_or(guards.hold);
  guards.suspend_for = keys["suspend_for"].duration("0 s", "30 d").value_or(guards.suspend_for);
  guards.most_repeats = keys["most_repeats"].integer(0, 100).value_or(guards.most_repeats);
  guards.retry_for = keys["retry_for"].duration("0 s", "30 d");
  guards.long_gap = keys["long_gap"].duration("1 s", "24 h").value_or(guards.long_gap);
  guards.checks_stations = keys["check_stations"].flag().value_or(true);
  return guards;
}

Procedure read_procedure(const Mapping& keys, const WeightNames& names, Adjusting usual) {
  Procedure procedure;
  procedure.pre_cycles = keys["pre_cycles"].integer(0, 100).value_or(0);
  procedure.centring = keys["centring"].integer(0, 100).value_or(0);
  procedure.start_delay = read_wait(keys["start_delay"]);
  // A weight of a later loading may be as warm as one of the first.
  procedure.reload_delay = keys["reload_delay"]
                               ? read_wait(keys["reload_delay"])
                               : Wait{.until_settled = procedure.start_delay.until_settled};
  procedure.longest_delay =
      keys["longest_delay"].duration("1 s", "30 d").value_or(procedure.longest_delay);
  if (keys["longest_delay"] && !procedure.start_delay.until_settled &&
      !procedure.reload_delay.until_settled) {
    keys["longest_delay"].error("'longest_delay' applies only to a delay that is 'auto'",
                                "Write 'start_delay: auto', or remove 'longest_delay'");
  }
  procedure.move_delay = keys["move_delay"].duration("0 s", "30 d");
  procedure.operator_timeout =
      keys["operator_timeout"].duration("1 ms", "30 d").value_or(procedure.operator_timeout);
  procedure.adjust_every = keys["adjust_every"].duration("0 s", "30 d");
  procedure.adjust = keys["adjust"]
                         .choice<Adjusting>({{"internal", Adjusting::internal},
                                             {"by-hand", Adjusting::by_hand},
                                             {"none", Adjusting::none}})
                         .value_or(usual);
  procedure.loading = read_loading(keys["loading"], names);
  return procedure;
}

SimulationSpec read_simulation(const Field& field, const WeightNames& names) {
  const Mapping keys(
      field, {"seed",         "masses",     "noise",        "drift_per_hour",  "settling",
              "move_time",    "air",        "air_swing",    "volumes",         "scale_error",
              "nonlinearity", "hysteresis", "eccentricity", "position_errors", "leak_time",
              "placement_sd", "warmth",     "warmth_time",  "draw_errors",     "station_decimals"});
  SimulationSpec spec;
  spec.seed = static_cast<std::uint64_t>(keys["seed"].integer(0, 2'000'000'000).value_or(1));
  for (const auto& [key, value] : keys["masses"].entries()) {
    const auto weight = names.weight(key);
    const auto mass = value.quantity(measures::mass);
    if (weight && mass) spec.masses[*weight] = *mass;
  }
  for (const auto& [key, value] : keys["volumes"].entries()) {
    const auto weight = names.weight(key);
    const auto volume = value.quantity(Measure<Volume>{Dimension::volume, "1e-6 mm3", "50 m3"});
    if (weight && volume) spec.volumes[*weight] = *volume;
  }
  for (const auto& [key, value] : keys["warmth"].entries()) {
    const auto weight = names.weight(key);
    const auto apparent = value.quantity(measures::difference);
    if (weight && apparent) spec.warmth[*weight] = *apparent;
  }
  spec.warmth_time = keys["warmth_time"].duration("1 s", "30 d").value_or(spec.warmth_time);
  spec.placement_sd = keys["placement_sd"].quantity(measures::mass_u).value_or(Mass{});
  spec.draws_errors = keys["draw_errors"].flag().value_or(false);
  const Mapping places(keys["eccentricity"], {"right", "front", "left", "back"});
  for (const char* place : {"right", "front", "left", "back"}) {
    spec.eccentricity[place] = places[place].quantity(measures::difference).value_or(Mass{});
  }
  for (const auto& [key, value] : keys["position_errors"].entries()) {
    spec.position_errors[key.integer(1, 99).value_or(0)] =
        value.quantity(measures::difference).value_or(Mass{});
  }
  spec.scale_error = keys["scale_error"].number(-1e-3, 1e-3).value_or(0) * units::one;
  spec.nonlinearity = keys["nonlinearity"].quantity(measures::difference).value_or(Mass{});
  spec.hysteresis = keys["hysteresis"].quantity(measures::difference).value_or(Mass{});
  spec.station_decimals = keys["station_decimals"].integer(0, 6);
  spec.leak_time = keys["leak_time"].duration("1 s", "30 d").value_or(spec.leak_time);
  spec.noise = keys["noise"].quantity(measures::mass_u);
  spec.drift_per_hour = keys["drift_per_hour"].quantity(measures::difference);
  spec.settling = keys["settling"].duration("0 s", "1 h");
  spec.move_time = keys["move_time"].duration("0 s", "10 min").value_or(spec.move_time);

  const auto read_climate = [](const Field& air, Climate& climate, Measure<Temperature> t,
                               Measure<Pressure> p) {
    const Mapping parts(air, {"temperature", "pressure", "humidity"});
    climate.temperature = parts["temperature"].quantity(t).value_or(climate.temperature);
    climate.pressure = parts["pressure"].quantity(p).value_or(climate.pressure);
    climate.humidity = parts["humidity"].quantity(measures::humidity).value_or(climate.humidity);
  };
  read_climate(keys["air"], spec.climate, measures::room_temperature, measures::room_pressure);
  read_climate(keys["air_swing"], spec.swing, {Dimension::temperature_step, "0 K", "10 K"},
               {Dimension::pressure, "0 hPa", "100 hPa"});
  return spec;
}

}  // namespace borda
