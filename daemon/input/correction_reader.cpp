#include "daemon/input/correction_reader.h"

#include <fmt/core.h>

#include <algorithm>

#include "daemon/input/measures.h"
#include "daemon/text/quantity_text.h"

namespace borda {
namespace {

template <class Q>
void read_table(const Field& field, const Measure<Q>& indication, const Measure<Q>& correction,
                Calibration<Q>& calibration) {
  for (const auto& [key, value] : field.entries()) {
    const auto at = key.quantity(indication);
    const auto add = value.quantity(correction);
    if (!at || !add) return;
    calibration.table.emplace_back(*at, *add);
  }
  std::ranges::sort(calibration.table);
  const bool repeats = std::ranges::adjacent_find(calibration.table, {}, &std::pair<Q, Q>::first) !=
                       calibration.table.end();
  if (field.is_mapping() && (calibration.table.size() < 2 || repeats)) {
    field.error("a table takes two or more different indications",
                "Write it like {950 hPa: 3 Pa, 1000 hPa: 5 Pa}");
  }
}

/// `usual` is an indication of any room, at which a polynomial must give a likely correction.
template <class Q>
Calibration<Q> read_calibration(const Field& field, const Measure<Q>& indication,
                                const Measure<Q>& correction, Q usual) {
  Calibration<Q> calibration;
  if (!field.has("table") && !field.has("polynomial")) {
    calibration.constant = field.uncertain(correction, "correction").value_or(Uncertain<Q>{});
    return calibration;
  }
  const Mapping keys(field,
                     {"table", "polynomial", "unit", "u", "U", "k", "half_width", "distribution"});
  calibration.constant = keys.spread(correction, false).value_or(Uncertain<Q>{});
  read_table(keys["table"], indication, correction, calibration);
  if (keys["table"] && (keys["polynomial"] || keys["unit"]))
    field.error("a table needs no 'polynomial' and no 'unit'", "Keep one form");
  if (keys["table"]) return calibration;

  for (const Field& term : keys["polynomial"].numeric_items())
    calibration.polynomial.push_back(term.number(-1e12, 1e12).value_or(0));
  const auto symbol = keys.require("unit", "hPa").text();
  const auto unit = symbol ? find_unit(indication.dimension, *symbol) : std::nullopt;
  if (symbol && !unit)
    keys["unit"].error(fmt::format("the unit '{}' does not fit here", *symbol),
                       "Use one of: " + usual_units(indication.dimension));
  if (!unit) return calibration;
  calibration.unit = *unit;
  if (std::abs(calibration.correction(usual).base()) >
      std::get<double>(parse_quantity(correction.most, correction.dimension))) {
    keys["polynomial"].objection(
        fmt::format("in usual air this polynomial corrects by more than {}", correction.most),
        "The polynomial gives what to add to the indication, starting with the constant term. "
        "Check its coefficients and its 'unit'");
  }
  return calibration;
}

}  // namespace

SensorCorrections read_corrections(const std::function<Field(std::string_view key)>& field_of) {
  constexpr Measure<Temperature> step{Dimension::temperature_step, "-5 K", "5 K"};
  return {read_calibration<Temperature>(field_of("temperature"),
                                        {Dimension::temperature, "-50 °C", "100 °C"}, step,
                                        20 * units::celsius),
          read_calibration(field_of("pressure"), measures::air_pressure,
                           {Dimension::pressure, "-20 hPa", "20 hPa"}, 1000 * units::hpa),
          read_calibration(field_of("humidity"), measures::humidity,
                           {Dimension::fraction, "-20 %", "20 %"}, 50 * units::percent),
          read_calibration<Temperature>(field_of("dew_point"),
                                        {Dimension::temperature, "-80 °C", "50 °C"}, step,
                                        9 * units::celsius),
          read_calibration<Fraction>(field_of("co2"), {Dimension::fraction, "0 ppm", "20000 ppm"},
                                     {Dimension::fraction, "-500 ppm", "500 ppm"}, standard_co2)};
}

}  // namespace borda
