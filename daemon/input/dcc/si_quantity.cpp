#include "daemon/input/dcc/si_quantity.h"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <map>

#include "drivers/text.h"

namespace borda {
namespace {

/// A unit as a power of ten times powers of the milligram, the centimetre and the kelvin.
struct SiUnit {
  double decades = 0;
  std::array<double, 3> powers{};
};

std::array<double, 3> powers_of(Dimension dimension) {
  const std::map<Dimension, std::array<double, 3>> powers{{Dimension::mass, {1, 0, 0}},
                                                          {Dimension::volume, {0, 3, 0}},
                                                          {Dimension::density, {1, -3, 0}},
                                                          {Dimension::per_kelvin, {0, 0, -1}}};
  return powers.at(dimension);
}

/// `\kilogram\metre\tothe{-3}`, or `\gram\per\centi\metre\tothe{3}`. Nothing for any other kind.
std::optional<SiUnit> parse_si_unit(const std::string& written) {
  const std::map<std::string_view, int> prefixes{{"nano", -9},  {"micro", -6}, {"milli", -3},
                                                 {"centi", -2}, {"deci", -1},  {"kilo", 3},
                                                 {"mega", 6}};
  const std::map<std::string_view, SiUnit> known{
      {"kilogram", {6, {1, 0, 0}}},      {"gram", {3, {1, 0, 0}}},
      {"tonne", {9, {1, 0, 0}}},         {"metre", {2, {0, 1, 0}}},
      {"litre", {3, {0, 3, 0}}},         {"kelvin", {0, {0, 0, 1}}},
      {"degreecelsius", {0, {0, 0, 1}}}, {"one", {}}};
  const std::string text = lower_case(written);
  const std::vector<std::string_view> words = split(text, '\\');
  if (words.size() < 2 || !words[0].empty()) return std::nullopt;
  SiUnit whole;
  double sign = 1;
  for (std::size_t at = 1; at < words.size(); ++at) {
    if (words[at] == "per" && sign > 0 && at + 1 < words.size()) {
      sign = -1;
      continue;
    }
    const int prefix =
        prefixes.contains(words[at]) && at + 1 < words.size() ? prefixes.at(words[at++]) : 0;
    if (!known.contains(words[at])) return std::nullopt;
    const SiUnit& unit = known.at(words[at]);
    std::optional<double> exponent = 1;
    if (std::string_view next = at + 1 < words.size() ? words[at + 1] : "";
        consume(next, "tothe{") && next.ends_with('}')) {
      exponent = parse_decimal(next.substr(0, next.size() - 1));
      ++at;
    }
    if (!exponent) return std::nullopt;
    whole.decades += sign * *exponent * (prefix + unit.decades);
    for (std::size_t base = 0; base < 3; ++base)
      whole.powers.at(base) += sign * *exponent * unit.powers.at(base);
  }
  return whole;
}

/// The elements of a list of values have the same names as those of one value, and an ending.
const XmlElement& part_of(const XmlElement& element, const std::string& name) {
  return element.at(name) ? element.at(name) : element.at(name + "XMLList");
}

double number_in(const XmlElement& element, const XmlElement& parent, const char* what,
                 const std::string& file) {
  std::string_view text = element.text;
  consume(text, "+");
  if (const auto number = parse_decimal(text)) return *number;
  throw InputError(
      {file, (element ? element : parent).line},
      element ? fmt::format("the {} '{:.50}' is not one number", what, printable(element.text))
              : fmt::format("the {} is missing here", what),
      "Ask its issuer for a correct file, or type its values in");
}

/// D-SI 2.2 puts each form inside `measurementUncertaintyUnivariate`, and has renamed it.
void read_si_uncertainty(const XmlElement& real, double factor, const std::string& file,
                         SiQuantity& quantity) {
  const XmlElement& current = part_of(real, "measurementUncertaintyUnivariate");
  for (const auto& [form, name, is_expanded] :
       {std::tuple(&part_of(current, "expandedMU"), "valueExpandedMU", true),
        std::tuple(&part_of(real, "expandedUnc"), "uncertainty", true),
        std::tuple(&part_of(current, "standardMU"), "valueStandardMU", false),
        std::tuple(&part_of(current, "coverageIntervalMU"), "valueStandardMU", false),
        std::tuple(&part_of(real, "coverageInterval"), "standardUnc", false)}) {
    if (!*form) continue;
    quantity.expanded_u = factor * number_in(part_of(*form, name), *form, "uncertainty", file);
    if (is_expanded)
      quantity.k = number_in(part_of(*form, "coverageFactor"), *form, "coverage factor", file);
    return;
  }
  for (const char* name : {"uncertainty", "valueStandardMU"}) {
    if (real.name == "constant" && real.at(name))
      quantity.expanded_u = factor * number_in(real.at(name), real, "uncertainty", file);
  }
}

}  // namespace

SiQuantity read_si_quantity(const XmlElement& quantity, Dimension dimension,
                            const std::string& file) {
  // A hybrid gives the same value in several units.
  const XmlElement& holder = quantity.at("hybrid") ? quantity.at("hybrid") : quantity;
  const XmlElement* refused = nullptr;
  for (const XmlElement& real : holder.children) {
    if (real.name != "real" && real.name != "constant" && real.name != "realListXMLList") continue;
    const std::optional<SiUnit> unit = parse_si_unit(part_of(real, "unit").text);
    if (!unit || unit->powers != powers_of(dimension)) {
      refused = &real;
      continue;
    }
    const double factor = std::pow(10.0, unit->decades);
    SiQuantity found{.value = factor * number_in(part_of(real, "value"), real, "value", file),
                     .label = real.at("label").text,
                     .line = real.line};
    read_si_uncertainty(real, factor, file, found);
    return found;
  }
  throw InputError({file, refused != nullptr ? refused->line : quantity.line},
                   refused != nullptr
                       ? fmt::format("'{:.100}' is not a D-SI unit for this quantity",
                                     printable(part_of(*refused, "unit").text))
                       : "this quantity has no value that can be read",
                   "Ask its issuer for a correct file, or type its values in");
}

}  // namespace borda
