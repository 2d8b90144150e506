#include "daemon/input/air_reader.h"

#include "daemon/input/measures.h"

namespace borda {

TypedAir read_air(const Field& field, TypedAir air) {
  const Mapping keys(field, {"temperature", "pressure", "humidity", "dew_point", "co2", "density",
                             "altitude", "formula"});
  constexpr Measure<Fraction> co2{Dimension::fraction, "0 ppm", "5000 ppm"};
  constexpr Measure<Density> density{Dimension::density, "0 kg/m3", "2.5 kg/m3"};
  constexpr Measure<Temperature> dew_point{Dimension::temperature, "-60 °C", "40 °C"};
  const auto replace = [&](std::string_view key, const auto& measure, auto& value) {
    if (keys[key]) value = keys[key].uncertain(measure);
  };

  // What is given here must not be outvoted by what is given for the whole scheme.
  const bool has_moisture = keys["humidity"] || keys["dew_point"];
  if (keys["pressure"] || has_moisture || keys["co2"] || keys["altitude"]) {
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

  if (keys["humidity"] && keys["dew_point"]) {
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
