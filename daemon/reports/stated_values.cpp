// A weight's values in the words and units of a certificate.

#include <fmt/format.h>

#include "daemon/reports/sections.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

/// Blanks between groups of three decimals, as the SI Brochure writes them.
std::string grouped(const std::string& number) {
  const std::size_t point = std::min(number.find('.'), number.size());
  std::string text;
  for (std::size_t at = 0; at < number.size(); ++at) {
    if (number.size() > point + 5 && at > point + 1 && (at - point) % 3 == 1) text += ' ';
    text += number[at];
  }
  return text;
}

}  // namespace

std::string whole_mass_text(Mass nominal, const Rounded& correction) {
  const bool in_grams = nominal >= units::g;
  const double value = (nominal + correction.value).in(in_grams ? units::g : units::mg);
  const int decimals = std::max(correction.decimals + (in_grams ? 3 : 0), 0);
  return grouped(fmt::format("{:.{}f}", value, decimals)) + (in_grams ? " g" : " mg");
}

std::string certificate_text(Mass nominal, const Assessed& correction) {
  const std::optional<Rounded> rounded = round_for_certificate(correction);
  if (!rounded) return "";
  return fmt::format("{} ± {} mg", whole_mass_text(nominal, *rounded),
                     format_mg(rounded->expanded_u, std::max(rounded->decimals, 0)));
}

std::pair<std::string, std::string> rounded_digits(Uncertain<double> value) {
  // Rounding knows only milligrams, so the numbers pass for those.
  const std::optional<Rounded> rounded =
      round_for_certificate({.value = value.value * units::mg, .u = value.u * units::mg});
  if (!rounded) return {fmt::format("{:.9g}", value.value), ""};
  const int decimals = std::max(rounded->decimals, 0);
  return {format_mg(rounded->value, decimals), format_mg(rounded->expanded_u, decimals)};
}

std::string in_own_unit(const Weight& weight, const Assessed& correction) {
  // Rounding knows only milligrams, so the numbers pass for those.
  const double scale = units::mg.in(own_unit_of(weight));
  const std::optional<Rounded> rounded = round_for_certificate(
      {.value = scale * correction.value, .u = scale * correction.u, .k = correction.k});
  if (!rounded) return "";
  const int decimals = std::max(rounded->decimals, 0);
  return fmt::format("{0} {2} ± {1} {2}",
                     grouped(format_mg(scale * weight.nominal + rounded->value, decimals)),
                     grouped(format_mg(rounded->expanded_u, decimals)), weight.own_unit);
}

std::string requirement_of(const Weight& weight) {
  if (!weight.tolerance || weight.tolerance->of_class) return weight.class_name();
  return fmt::format("±{:.6g} mg", weight.tolerance->size.in(units::mg));
}

std::string conformity_text(const Weight& weight, const Conformity& found) {
  const std::string name = requirement_of(weight);
  const ClassDecision decision = found.decision();
  if (decision == ClassDecision::conforms) return "meets " + name;
  std::vector<std::string> faults;
  if (found.is_surely_outside) {
    faults.emplace_back("error");
  } else if (!found.error_ok && (found.uncertainty_ok || !found.is_inside)) {
    faults.push_back(
        fmt::format("{} the limit by less than U", found.is_inside ? "inside" : "outside"));
  }
  if (!found.uncertainty_ok) faults.emplace_back("uncertainty too large");
  if (!found.density_ok.value_or(true)) faults.emplace_back("density");
  if (!found.cycles_ok.value_or(true)) faults.emplace_back("too few cycles");
  return fmt::format("{} {}: {}", blames_weight(decision) ? "not" : "undecided for", name,
                     list_of(faults));
}

Section own_units_section(const Result& result) {
  Section section{
      "Own units",
      "Values minus nominal in the weights' own units, with standard uncertainties (k = 1)",
      {{"Weight", "", cell::left},
       {"Nominal", ""},
       {"Mass", ""},
       {"u", ""},
       {"Conventional", ""},
       {"u", ""},
       {"Unit", "", cell::left}}};
  for (const WeightResult& one : result.weights) {
    if (one.weight.own_unit.empty()) continue;
    const bool in_millionths = one.weight.own_unit == "lb";
    const Mass unit = own_unit_of(one.weight) * (in_millionths ? 1e-6 : 1);
    std::vector<Cell> row{cell::text(one.weight.id), cell::text(nominal_text(one.weight))};
    for (const std::optional<Assessed>& value : {one.mass, one.conventional}) {
      const int decimals = value ? decimals_for(value->u.in(unit)*units::mg) : 0;
      row.push_back(value ? cell::signed_mg(value->value.in(unit)*units::mg, decimals) : Cell{});
      row.push_back(value ? cell::fixed(value->u.in(unit), decimals) : Cell{});
    }
    row.push_back(cell::text(in_millionths ? "µlb" : one.weight.own_unit));
    section.rows.push_back(std::move(row));
  }
  return section;
}

}  // namespace borda
