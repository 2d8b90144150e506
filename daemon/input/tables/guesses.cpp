#include "daemon/input/tables/guesses.h"

#include <array>

#include "daemon/formats/diagnostics.h"
#include "drivers/text.h"

namespace borda {
namespace {

/// Each key with the beginnings of words that point to it, in English, German, Spanish, French and
/// Polish. One that ends in a point must be the whole word. The first key that fits is the
/// likeliest.
constexpr std::array<std::pair<std::string_view, std::string_view>, 27> vocabulary{{
    {"instability", "drift instab deriva dériv"},
    {"tolerance", "toleran toléran mpe. fehlergrenz emp. emt."},
    {"nominal", "nomin nenn"},
    {"correction", "corr deviat error erreur abweich korrekt desviac écart odchył poprawk"},
    {"difference", "diff diferenc różnic delta"},
    {"density", "dens dichte gęst rho."},
    {"volume", "vol objęt"},
    {"expansion", "expans ausdehn dilat cce."},
    {"centre_height", "cent schwerpunkt"},
    {"height", "height höhe altura hauteur wysok"},
    {"mass", "mass masa wägewert value valor valeur wert"},
    {"serial_number", "seri s/n."},
    {"id", "id. ident kenn mark marca marqu bezeichn name nombre oznacz weight gewicht pesa"},
    {"class", "clas klas"},
    {"material", "mater matér werkstoff"},
    {"manufacturer", "manufact maker herstell fabric produc"},
    {"certificate", "certif zertif kalibrierschein świadect"},
    {"dew_point", "dew taupunkt rocío rosée rosy"},
    {"temperature", "temp t. lufttemp"},
    {"pressure", "press pres. presi druck luftdruck ciśn cisn baro p."},
    {"humidity", "hum feucht luftfeucht wilgot rh. rf. hr. h."},
    {"time", "time zeit uhrzeit hora heure czas godz"},
    {"date", "date datum fecha data."},
    {"calibrated_on", "date datum fecha data."},
    {"a", "ref standard normal patr étalon wzorz"},
    {"b", "test unknown prüf muestra badan"},
    {"cycle", "cycle zykl ciclo cykl"},
}};

bool has_word(std::string_view text, std::string_view beginnings) {
  std::string lower = lower_case(text);
  std::ranges::replace_if(
      lower, [](char c) { return std::string_view("_-.,:()[]/\n").find(c) != std::string::npos; },
      ' ');
  for (const std::string_view word : words_of(lower)) {
    const std::string ended = std::string(word) + ".";
    for (const std::string_view beginning : words_of(beginnings)) {
      if (ended.starts_with(beginning)) return true;
    }
  }
  return false;
}

/// Which uncertainty the heading speaks of, if any.
std::optional<Heading::Part> uncertainty_in(std::string_view name) {
  if (!has_word(name, "u. unc. uncert incert unsicher messunsicher niepewn sd. stdev sigma"))
    return std::nullopt;
  const bool has_small_u = name.starts_with("u_") || name.starts_with("u ") ||
                           name.ends_with("_u") || name.ends_with(" u");
  return has_small_u ? Heading::Part::standard : Heading::Part::uncertainty;
}

}  // namespace

std::optional<Heading> misspelt_heading(std::string_view text, const TableSpec& spec,
                                        bool holds_numbers) {
  const NameAndUnit parts = split_unit(text, spec);
  const std::string name = squeezed(parts.name.substr(0, parts.name.find_first_of("([")));
  // Each of these is one letter away from a key, and a word of its own.
  constexpr std::array<std::string_view, 7> words{"weight", "data",  "rate", "manufactured",
                                                  "type",   "timer", "lead"};
  if (std::ranges::count(words, name) > 0) return std::nullopt;
  const auto uncertainty = uncertainty_in(parts.name);
  for (const ColumnSpec& column : spec.columns) {
    if (column.is_numeric() && !holds_numbers) continue;
    const bool is_uncertain = column.form == ColumnSpec::Form::uncertain;
    std::vector<std::string_view> names = column.aliases;
    names.emplace_back(column.key);
    for (const std::string_view known : names) {
      const std::string key = squeezed(known);
      const std::size_t most = column.is_numeric() && key.size() >= 8 ? 2 : 1;
      const auto is_near = [&](const std::string& right) {
        return edit_distance(name, right) <= most;
      };
      if (key.size() < 4) continue;
      // In "mass_v_mg" it is the u that is misspelt.
      const bool has_wrong_u = !parts.unit.empty() &&
                               squeezed(parts.name.substr(0, parts.name.find_last_of("_ "))) == key;
      if (is_uncertain && (uncertainty || has_wrong_u) &&
          (is_near(key + "u") || is_near("u" + key)))
        return Heading{&column, uncertainty.value_or(Heading::Part::standard), parts.unit};
      if (!uncertainty && is_near(key)) return Heading{&column, Heading::Part::value, parts.unit};
    }
  }
  return std::nullopt;
}

std::vector<Heading> likely_headings(std::string_view text, const TableSpec& spec) {
  const NameAndUnit parts = split_unit(text, spec);
  const auto uncertainty = uncertainty_in(parts.name);
  std::vector<Heading> likely;
  for (const auto& [key, beginnings] : vocabulary) {
    const ColumnSpec* column = spec.find("conventional_" + std::string(key));
    if (column == nullptr || !says_conventional(text)) column = spec.find(key);
    if (column == nullptr || !has_word(parts.name, beginnings) || !takes_unit(*column, parts.unit))
      continue;
    if (column->form == ColumnSpec::Form::spread) {
      likely.push_back({column, Heading::Part::standard, parts.unit});
    } else if (!uncertainty || column->form == ColumnSpec::Form::uncertain) {
      likely.push_back({column, uncertainty.value_or(Heading::Part::value), parts.unit});
    }
  }
  if (uncertainty) likely.push_back({nullptr, *uncertainty, parts.unit});
  return likely;
}

bool says_conventional(std::string_view text) {
  return has_word(text, "conv konv umown wägewert");
}

std::string key_for(const Heading& heading, bool with_unit) {
  const ColumnSpec& column = *heading.column;
  std::string key = column.key;
  if (heading.is_uncertainty() && column.form == ColumnSpec::Form::uncertain)
    key += heading.part == Heading::Part::standard ? "_u" : "_U";
  if (!with_unit || !column.has_unit()) return key;
  if (column.dimension == Dimension::mass) {
    const bool is_whole = !heading.is_uncertainty() && (key == "nominal" || key.ends_with("mass"));
    return key + (is_whole ? "_g" : "_mg");
  }
  if (column.dimension == Dimension::pressure) return key + "_hPa";
  const std::string units = usual_units(column.dimension);
  return key + " (" + units.substr(0, units.find(',')) + ")";
}

}  // namespace borda
