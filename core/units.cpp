#include "core/units.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <vector>

namespace borda {
namespace {

struct Unit {
  Dimension dimension;
  std::vector<std::string_view> symbols;  ///< The usual one first.
  UnitScale scale;
};

// The factors of the units that are not metric are those of NIST SP 811, appendix B.
const std::vector<Unit>& unit_table() {
  using enum Dimension;
  static const std::vector<Unit> table{
      {fraction, {"%", "%RH", "%rh", "%rH", "%rF", "%r.F.", "%HR"}, {1e-2}},
      {fraction, {"ppm", "µmol/mol", "umol/mol"}, {1e-6}},
      {mass, {"kg"}, {1e6}},
      {mass, {"g"}, {1e3}},
      {mass, {"mg"}, {1}},
      {mass, {"µg", "μg", "ug"}, {1e-3}},
      {mass, {"ng"}, {1e-6}},
      {mass, {"t"}, {1e9}},
      {mass, {"ct"}, {200}},
      {mass, {"lb", "lbs"}, {453592.37}},
      {mass, {"µlb", "μlb", "ulb"}, {0.45359237}},
      {mass, {"oz"}, {28349.523125}},
      {mass, {"gr"}, {64.79891}},
      {mass, {"ozt"}, {480 * 64.79891}},
      {mass, {"dwt"}, {24 * 64.79891}},
      {length, {"m"}, {100}},
      {length, {"cm"}, {1}},
      {length, {"mm"}, {0.1}},
      {per_length, {"/m", "1/m", "m-1", "m^-1", "m⁻¹"}, {1e-2}},
      {per_length, {"/cm", "1/cm", "cm-1", "cm^-1", "cm⁻¹"}, {1}},
      {volume, {"cm3", "cm³", "cm^3", "ml", "mL"}, {1}},
      {volume, {"mm3", "mm³", "mm^3"}, {1e-3}},
      {volume, {"dm3", "dm³", "dm^3", "l", "L"}, {1e3}},
      {volume, {"m3", "m³", "m^3"}, {1e6}},
      {density,
       {"kg/m3", "kg/m³", "kg/m^3", "kgm-3", "kgm⁻³", "kg·m⁻³", "mg/cm3", "mg/cm³", "mg/cm^3"},
       {1}},
      {density, {"g/cm3", "g/cm³", "g/cm^3", "g/ml", "g/mL"}, {1e3}},
      {temperature, {"°C", "ºC", "℃", "degC", "C", "'C"}, {1}},
      {temperature, {"K"}, {1, 273.15}},
      {temperature, {"°F", "degF", "F", "'F"}, {5.0 / 9, 32}},
      {temperature_step, {"K", "°C", "ºC", "℃", "degC", "C"}, {1}},
      {temperature_step, {"mK"}, {1e-3}},
      {per_kelvin, {"/K", "1/K", "K-1", "K^-1", "K⁻¹", "/°C", "1/°C", "/degC"}, {1}},
      {per_kelvin,
       {"ppm/K", "ppm/°C", "ppm/degC", "10-6/K", "10^-6/K", "10⁻⁶/K", "1e-6/K"},
       {1e-6}},
      {pressure, {"Pa"}, {1}},
      {pressure, {"hPa", "mbar"}, {100}},
      {pressure, {"kPa"}, {1e3}},
      {pressure, {"bar"}, {1e5}},
      {pressure, {"mmHg"}, {133.322387415}},
      {pressure, {"Torr", "torr"}, {101325.0 / 760}},
      {pressure, {"inHg"}, {3386.389}},
      {pressure, {"psi", "psia"}, {6894.757293168}},
      {resistance, {"ohm", "Ohm", "\u03A9", "\u2126"}, {1}},
      {resistance, {"kohm", "kOhm", "k\u03A9", "k\u2126"}, {1e3}},
      {time, {"ms"}, {1e-3}},
      {time, {"s", "sec"}, {1}},
      {time, {"min"}, {60}},
      {time, {"h"}, {3600}},
      {time, {"d"}, {86400}},
  };
  return table;
}

}  // namespace

std::optional<UnitScale> find_unit(Dimension dimension, std::string_view symbol) {
  for (const Unit& unit : unit_table()) {
    if (unit.dimension != dimension) continue;
    for (const std::string_view known : unit.symbols) {
      if (known == symbol) return unit.scale;
    }
  }
  return std::nullopt;
}

std::optional<std::string_view> symbol_in_any_case(Dimension dimension, std::string_view written) {
  const auto folded = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : +c; };
  for (const Unit& unit : unit_table()) {
    if (unit.dimension != dimension) continue;
    for (const std::string_view known : unit.symbols) {
      if (std::ranges::equal(known, written, {}, folded, folded)) return unit.symbols.front();
    }
  }
  return std::nullopt;
}

std::string usual_units(Dimension dimension) {
  std::string list;
  for (const Unit& unit : unit_table()) {
    if (unit.dimension != dimension) continue;
    if (!list.empty()) list += ", ";
    list += unit.symbols.front();
  }
  return list;
}

std::optional<double> parse_decimal(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc{} || stop != end || !std::isfinite(value)) return std::nullopt;
  return value;
}

}  // namespace borda
