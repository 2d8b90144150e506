#include "daemon/input/tables/heading.h"

#include <array>
#include <cctype>

#include "drivers/text.h"

namespace borda {
namespace {

constexpr std::string_view heading_gaps = " _-\n.,;:/()[]";

/// Takes "k = 2" out of a heading, and gives the 2.
std::string take_coverage(std::string& text) {
  const std::size_t sign = text.find('=');
  const std::size_t k = sign == 0 ? std::string::npos : text.find_last_not_of(' ', sign - 1);
  if (sign == std::string::npos || k == std::string::npos || (text[k] != 'k' && text[k] != 'K'))
    return "";
  const std::size_t start = std::min(text.find_first_not_of(' ', sign + 1), text.size());
  const std::size_t end = std::min(text.find_first_not_of("0123456789.,", start), text.size());
  std::string number = text.substr(start, end - start);
  text.erase(k, end - k);
  if (number.ends_with(',')) number.pop_back();
  return number;
}

/// Without the unit, which is still in the name.
NameAndUnit tidied(std::string_view heading) {
  constexpr std::size_t longest = 200;
  std::string text(heading.substr(0, longest));
  if (text.starts_with("±")) text.insert(0, "uncertainty ");
  constexpr std::array<std::pair<std::string_view, std::string_view>, 7> changes{{{"（", "("},
                                                                                  {"）", ")"},
                                                                                  {"±", ""},
                                                                                  {"Μ", "µ"},
                                                                                  {"\n", " "},
                                                                                  {"at 20 °C", ""},
                                                                                  {"at 20°C", ""}}};
  for (const auto& [from, to] : changes) replace_all(text, from, to);
  std::string k = take_coverage(text);
  return {std::move(text), "", std::move(k)};
}

/// Removes the words of `key` from the front of a heading, if they stand there.
bool take_words(std::string_view& heading, std::string_view key) {
  std::string_view text = heading;
  for (const char wanted : key) {
    if (wanted == '_') continue;
    text.remove_prefix(std::min(text.find_first_not_of(" _-.(["), text.size()));
    if (text.empty() ||
        std::tolower(static_cast<unsigned char>(text.front())) != std::tolower(wanted))
      return false;
    text.remove_prefix(1);
  }
  if (!text.empty() && heading_gaps.find(text.front()) == std::string_view::npos) return false;
  heading = text;
  return true;
}

std::optional<Heading::Part> take_uncertainty(std::string_view& text) {
  const std::string_view before = text;
  if (take_words(text, "u")) {
    return before[before.size() - text.size() - 1] == 'U' ? Heading::Part::expanded
                                                          : Heading::Part::standard;
  }
  constexpr std::array<std::pair<std::string_view, Heading::Part>, 5> words{
      {{"standard_uncertainty", Heading::Part::standard},
       {"std_uncertainty", Heading::Part::standard},
       {"expanded_uncertainty", Heading::Part::expanded},
       {"uncertainty", Heading::Part::uncertainty},
       {"unc", Heading::Part::uncertainty}}};
  for (const auto& [word, part] : words) {
    if (!take_words(text, word)) continue;
    const auto by_letter = take_uncertainty(text);  // "Uncertainty U"
    return part == Heading::Part::uncertainty ? by_letter.value_or(part) : part;
  }
  return std::nullopt;
}

std::optional<Heading::Part> take_part(std::string_view& text) {
  if (take_words(text, "coverage_factor_k") || take_words(text, "coverage_factor") ||
      take_words(text, "k"))
    return Heading::Part::coverage;
  if (take_words(text, "unit") || take_words(text, "units")) return Heading::Part::unit;
  return take_uncertainty(text);
}

/// "_kg_m3", " (kg/m3)" and "/kg/m3" are all "kg/m3". Nothing unless `rest` is empty or a unit of
/// the column.
std::optional<std::string> unit_in(std::string_view rest, const ColumnSpec& column) {
  rest.remove_prefix(std::min(rest.find_first_not_of(heading_gaps), rest.size()));
  if (rest.empty()) return "";
  if (!column.has_unit() && column.form != ColumnSpec::Form::time) return std::nullopt;
  std::string unit = lower_case(rest.substr(0, rest.find_last_not_of(" ,;()[]") + 1));
  if (unit.starts_with("in ")) unit.erase(0, 3);
  std::ranges::replace(unit, '_', '/');
  std::erase(unit, ' ');
  replace_all(unit, "percent", "%");
  replace_all(unit, "per/", "");
  replace_all(unit, "//", "/");
  if (std::ranges::count(column.other_units, unit) > 0) return unit;
  for (const std::string& written : {unit, "/" + unit}) {
    if (const auto symbol = symbol_in_any_case(column.dimension, written))
      return std::string(*symbol);
  }
  return std::nullopt;
}

std::optional<Heading> heading_for(std::string_view text, const ColumnSpec& column,
                                   std::string_view name) {
  const bool has_uncertainty = column.form >= ColumnSpec::Form::spread;
  std::optional<Heading::Part> part;
  if (!take_words(text, name)) {
    if (!has_uncertainty || !(part = take_uncertainty(text))) return std::nullopt;
    take_words(text, "of");
    if (!take_words(text, name)) return std::nullopt;
  }
  if (column.has_unit() && !take_words(text, "value")) take_words(text, "values");
  // The K of "temperature K" is its unit.
  if (!part && column.has_unit() && !unit_in(text, column)) part = take_part(text);
  if (part && part != Heading::Part::unit && !has_uncertainty) return std::nullopt;
  if (!part && column.form == ColumnSpec::Form::spread) part = Heading::Part::standard;
  const auto unit = unit_in(text, column);
  if (!unit && !column.has_unit()) return std::nullopt;
  return Heading{&column, part.value_or(Heading::Part::value), unit.value_or(""), "", !unit};
}

std::optional<Heading> part_alone(std::string_view text, const TableSpec& spec) {
  const auto part = take_part(text);
  if (!part) return std::nullopt;
  for (const ColumnSpec& column : spec.columns) {
    if (const auto unit = unit_in(text, column)) return Heading{nullptr, *part, *unit};
  }
  return std::nullopt;
}

}  // namespace

std::optional<Heading> parse_heading(std::string_view text, const TableSpec& spec) {
  const NameAndUnit tidy = tidied(text);
  std::optional<Heading> best;
  std::size_t best_length = 0;
  const auto consider = [&](const ColumnSpec& column, std::string_view name) {
    const auto heading = heading_for(tidy.name, column, name);
    if (!heading || (best && std::pair(!heading->has_rest, name.size()) <=
                                 std::pair(!best->has_rest, best_length)))
      return;
    best = heading;
    best_length = name.size();
  };
  for (const ColumnSpec& column : spec.columns) {
    // Whose a lone u is, its place and its unit decide.
    if (column.key != "u") consider(column, column.key);
    for (const std::string_view alias : column.aliases) consider(column, alias);
  }
  if (!best) best = part_alone(tidy.name, spec);
  if (best && best->is_uncertainty() && !tidy.k.empty()) {
    best->part = Heading::Part::expanded;
    best->k = tidy.k;
  }
  return best;
}

NameAndUnit split_unit(std::string_view text, const ColumnSpec& column) {
  NameAndUnit parts = tidied(text);
  for (std::size_t at = 0; (at = parts.name.find_first_of(" _/([", at + 1)) != std::string::npos;) {
    const auto unit = unit_in(std::string_view(parts.name).substr(at), column);
    if (!unit) continue;
    parts.unit = *unit;
    parts.name.resize(at);
    break;
  }
  return parts;
}

NameAndUnit split_unit(std::string_view text, const TableSpec& spec) {
  NameAndUnit best = tidied(text);
  for (const ColumnSpec& column : spec.columns) {
    NameAndUnit parts = split_unit(text, column);
    if (parts.name.size() < best.name.size()) best = std::move(parts);
  }
  return best;
}

bool takes_unit(const ColumnSpec& column, std::string_view unit) {
  return unit_in(unit, column).has_value();
}

std::string squeezed(std::string_view text) {
  std::string letters = lower_case(text);
  for (const std::string_view bracket : {"（", "）"}) replace_all(letters, bracket, "");
  std::erase_if(letters, [](char c) { return heading_gaps.find(c) != std::string_view::npos; });
  return letters;
}

}  // namespace borda
