// The results as one flat table, whose headings are the keys of the JSON.

#include <nlohmann/json.hpp>

#include <algorithm>

#include "daemon/reports/report_formats.h"
#include "daemon/reports/result_report.h"

namespace borda {
namespace {

std::string csv_cell(const Json& value) {
  if (!value.is_string()) return value.is_null() ? "" : value.dump();
  const auto& own = value.get_ref<const std::string&>();
  // A spreadsheet would take it for a formula.
  std::string text = own.find_first_of("=+-@\t\r") == 0 ? "'" : "";
  text += own;
  if (text.find_first_of(",;\"\n") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + "\"";
}

}  // namespace

std::string result_csv(const Result& result) {
  const Json tree = result_tree(result);
  Json columns = Json::object();
  std::vector<Json> rows;
  for (const char* list : {"errors_of_indication", "weights", "combinations", "repeatability",
                           "eccentricity", "hysteresis", "linearity", "position_corrections"}) {
    for (const Json& item : tree.value(list, Json::array())) {
      Json& row = rows.emplace_back(Json{{"table", list}});
      for (const auto& [key, value] : item.items()) {
        if (value.is_primitive() && !key.ends_with("_rounded")) row[key] = value;
      }
      columns.update(row);
    }
  }
  for (const char* key : {"scale_error", "sensitivity"}) {
    if (!tree.contains(key)) continue;
    Json& row = rows.emplace_back(Json{{"table", key}, {"value", tree[key]}});
    if (const std::string u = std::string(key) + "_u"; tree.contains(u)) row["u"] = tree[u];
    columns.update(row);
  }
  Json marks = Json::object();
  for (const char* key : {"run", "simulated", "verdict"}) marks[key] = tree.value(key, Json());
  if (result.partial) marks["partial"] = true;
  for (const Finding& one : result.findings.all()) {
    const bool is_lack =
        one.kind == finding::cycles_missing || one.kind == finding::weights_missing;
    if (!is_lack && one.kind != finding::amended) continue;
    Json& texts = marks[is_lack ? "left_out" : "amendments"];
    texts = texts.is_null() ? one.text : texts.get<std::string>() + " " + one.text;
  }
  columns.update(marks);

  std::string text;
  for (const auto& [key, value] : columns.items()) text += key + ",";
  text.back() = '\n';
  for (Json& row : rows) {
    row.update(marks);
    for (const auto& [key, value] : columns.items()) text += csv_cell(row.value(key, Json())) + ",";
    text.back() = '\n';
  }
  // Excel needs the mark to read UTF-8.
  return std::ranges::any_of(text, [](char c) { return (c & 0x80) != 0; }) ? "\uFEFF" + text : text;
}

}  // namespace borda
