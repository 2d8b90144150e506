#include "daemon/input/air_reader.h"

#include <fmt/core.h>

#include "daemon/input/measures.h"

namespace borda {
namespace {

/// Numbers that are in range, but far likelier in another unit.
void check_slips(const Mapping& keys, const TypedAir& air) {
  if (keys["humidity"] && air.humidity && air.humidity->value > Fraction{} &&
      air.humidity->value < units::percent) {
    const double written = air.humidity->value.in(units::percent);
    keys["humidity"].objection(
        fmt::format("a humidity of {:.6g} % looks like a fraction, which would be {:.6g} %",
                    written, 100 * written),
        "Give it in percent; for air that is really so dry, give its 'dew_point'");
  }
  // From 4000 m up to the coldest room at sea level.
  const double density = air.density ? air.density->value.in(units::kg_m3) : 0;
  if (keys["density"] && density > 0.0007 && density < 0.0014) {
    keys["density"].objection(
        fmt::format("an air density of {:.6g} kg/m3 looks like one in g/cm3", density),
        "Check its unit");
  }
}

}  // namespace

Mapping air_keys(const Field& field) {
  return {field,
          {"temperature", "pressure", "humidity", "dew_point", "co2", "density", "altitude",
           "formula", "log", "longest_gap"}};
}

bool is_certificate(const Mapping& air, std::string_view key) {
  return air["log"] && key != "density" && air[key].is_mapping() && !air[key].has("value");
}

TypedAir read_air(const Field& field, TypedAir air) {
  const Mapping keys = air_keys(field);
  const auto states = [&](std::string_view key) { return keys[key] && !is_certificate(keys, key); };
  constexpr Measure<Fraction> co2{Dimension::fraction, "0 ppm", "5000 ppm"};
  constexpr Measure<Density> density{Dimension::density, "0 kg/m3", "2.5 kg/m3"};
  constexpr Measure<Temperature> dew_point{Dimension::temperature, "-60 °C", "40 °C"};
  const auto replace = [&](std::string_view key, const auto& measure, auto& value) {
    if (states(key)) value = keys[key].uncertain(measure);
  };

  // What is given here must not be outvoted by what is given for the whole scheme.
  const bool has_moisture = states("humidity") || states("dew_point");
  if (states("pressure") || has_moisture || states("co2") || keys["altitude"]) {
    air.density.reset();
    air.from_altitude = false;
  }
  if (has_moisture) {
    air.humidity.reset();
    air.dew_point.reset();
  }
  replace("temperature", measures::room_temperature, air.temperature);
  replace("pressure", measures::air_pressure, air.pressure);
  replace("humidity", measures::humidity, air.humidity);
  replace("dew_point", dew_point, air.dew_point);
  replace("co2", co2, air.co2);
  replace("density", density, air.density);
  if (const auto height = keys["altitude"].quantity(measures::altitude))
    air.density = air_density_at(*height);
  if (keys["density"] || keys["altitude"]) air.from_altitude = bool(keys["altitude"]);
  air.formula = keys["formula"]
                    .choice<AirFormula>({{"CIPM-2007", AirFormula::cipm_2007},
                                         {"CIPM-81/91", AirFormula::cipm_81_91},
                                         {"simplified", AirFormula::simplified}})
                    .value_or(air.formula);

  check_slips(keys, air);
  if (keys["longest_gap"] && !keys["log"])
    keys["longest_gap"].objection("'longest_gap' belongs to a 'log'", "Remove it");
  if (states("humidity") && states("dew_point")) {
    keys["dew_point"].objection("the air has both a 'humidity' and a 'dew_point'", "Keep one");
  }
  if (keys["altitude"] && (keys["density"] || keys["pressure"])) {
    keys["altitude"].objection("'altitude' is for air whose density and pressure are not known",
                               "Remove it");
  }
  if (air.dew_point && air.temperature && air.dew_point->value > air.temperature->value) {
    field.objection("the dew point is above the air's temperature",
                    "Check both; a relative humidity goes under 'humidity'");
  }
  return air;
}

}  // namespace borda
