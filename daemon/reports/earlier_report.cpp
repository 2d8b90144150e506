// What other results have stated of a job's weights, beside what it states now.

#include <nlohmann/json.hpp>

#include <algorithm>

#include "daemon/reports/result_report.h"
#include "daemon/reports/sections.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

/// Of the same kind of mass. Null if the result has none.
const Assessed* value_now(const Result& result, const EarlierValue& earlier) {
  for (const WeightResult& one : result.weights) {
    const std::optional<Assessed>& value = earlier.conventional ? one.conventional : one.mass;
    if (one.weight.id == earlier.id && value) return &*value;
  }
  return nullptr;
}

Section earlier_section(const Result& result, const std::vector<EarlierValue>& values,
                        Section section, const char* then, const char* now) {
  section.columns = {{"Weight", "", cell::left},
                     {"", "", cell::left},
                     {"Run", ""},
                     {"Day", "", cell::left},
                     {then, "mg"},
                     {"U", "mg"},
                     {"", "", cell::left},
                     {now, "mg"},
                     {"U", "mg"},
                     {"Change", "mg"}};
  for (const EarlierValue& one : values) {
    const Assessed* value = value_now(result, one);
    const int decimals = decimals_for(
        value != nullptr ? std::min(one.expanded_u, value->expanded_u()) : one.expanded_u);
    std::vector<Cell>& row = section.rows.emplace_back(std::vector{
        cell::text(one.id), cell::text(one.conventional ? "" : "true mass"),
        cell::count(static_cast<std::size_t>(one.run)), cell::text(format_date(one.time)),
        cell::signed_mg(one.correction, decimals), cell::mg(one.expanded_u, decimals),
        one.conforms.value_or(true) ? Cell{} : Cell{"did not conform", {}, true}});
    if (value != nullptr)
      row.insert(row.end(),
                 {cell::signed_mg(value->value, decimals), cell::mg(value->expanded_u(), decimals),
                  cell::signed_mg(value->value - one.correction, decimals)});
    row.resize(section.columns.size());
  }
  return section;
}

Json earlier_json(const Result& result, const EarlierValue& one) {
  const std::string kind = one.conventional ? "conventional" : "mass";
  Json json{{"id", one.id},
            {"run", one.run},
            {"measured_on", format_date(one.time)},
            {kind + "_correction_mg", in_mg(one.correction)},
            {kind + "_expanded_u_mg", in_mg(one.expanded_u)}};
  if (one.conforms) json["conforms"] = *one.conforms;
  if (const Assessed* value = value_now(result, one))
    json["change_mg"] = in_mg(value->value - one.correction);
  return json;
}

}  // namespace

std::vector<Section> earlier_sections(const Result& result) {
  Section found =
      earlier_section(result, result.as_found,
                      {"As found", "Conventional masses minus nominal, as found and as left"},
                      "As found", "As left");
  if (std::ranges::any_of(result.as_found, [&result](const EarlierValue& one) {
        return value_now(result, one) == nullptr;
      }))
    found.footnote = "A weight without a value as left was not weighed again.";
  return {found,
          earlier_section(
              result, result.previous,
              {"Previous", "Conventional masses minus nominal, against their previous values"},
              "Previous", "Now")};
}

void add_earlier_json(const Result& result, Json& json) {
  for (const EarlierValue& one : result.as_found)
    json["as_found"].push_back(earlier_json(result, one));
  for (Json& weight : json["weights"]) {
    const auto previous =
        std::ranges::find(result.previous, weight["id"].get<std::string>(), &EarlierValue::id);
    if (previous != result.previous.end()) weight["previous"] = earlier_json(result, *previous);
  }
}

}  // namespace borda
