#include "daemon/realmass/database.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "drivers/text.h"

namespace borda::realmass {
namespace {

Node uncertain(double value, std::string_view unit, double u, std::string_view u_unit) {
  Node node;
  node["value"] = quantity(value, unit);
  node["u"] = quantity(u, u_unit);
  return node;
}

void add_volume(const Row& row, Node& entry, Database::Weight& weight) {
  std::optional<double> volume = row.number(5);
  if (volume) {
    entry["volume"] = uncertain(*volume, "cm3", row.require(6, "the volume's uncertainty"), "cm3");
  } else {
    const double density = row.require(7, "the density of a weight without a volume");
    entry["density"] =
        uncertain(density, "kg/m3", row.require(8, "the density's uncertainty"), "kg/m3");
    volume = 1000 * weight.nominal_g / density;
  }
  if (const auto expansion = row.number(11))
    entry["expansion"] =
        uncertain(*expansion * 1e-6, "/K", row.number(12).value_or(0) * 1e-6, "/K");
  const double centre = row.number(9).value_or(0);
  if (row.number(9)) entry["centre_height"] = quantity(centre, "cm");
  if (const auto height = row.number(10)) entry["height"] = quantity(*height, "cm");
  weight.diameter_cm =
      centre > 0 ? std::sqrt(2 * *volume / (std::numbers::pi * centre)) : std::cbrt(*volume);
}

void add_weights(const Sheets& sheets, Database& database) {
  static constexpr std::array<Column, 17> columns{{{"Set of the Weights", "set"},
                                                   {"ID", "id"},
                                                   {"Nom [g]", "nom", "g"},
                                                   {"Value [g]", "val", "g"},
                                                   {"u (k=1) [g]", "u", "g"},
                                                   {"Volume [cm^3]", "vol"},
                                                   {"u(k=1) [cm^3]", "u"},
                                                   {"Density [kg/m^3]", "den"},
                                                   {"u(k=1) [kg/m^3]", "u"},
                                                   {"HCoG [cm]", "hcog"},
                                                   {"h [cm]", "h"},
                                                   {"Alfa x10-6 [1/°C]", "al"},
                                                   {"u(k=1) [1/°C]", "u"},
                                                   {"u inst (k=1) [g]", "u", "g"},
                                                   {"r(m,V)", "r"},
                                                   {"Ref. Cal.", "ref"},
                                                   {"Cal. Date", "cal"}}};
  const std::vector<Row> rows = sheets.table("Data", columns);
  if (rows.size() > 5000)
    throw InputError(sheets.where("Data"), "there are over 5000 weights", "Split the database");
  for (const Row& row : rows) {
    Database::Weight weight{row.text(0), row.text(1), row.text(1),
                            row.require(2, "the nominal value")};
    if (weight.id.empty()) row.error("column B, the ID, is empty", "Fill it in");
    if (std::ranges::count(rows, weight.id, [](const Row& other) { return other.text(1); }) > 1)
      weight.id = weight.set + " " + weight.id;
    if (std::ranges::count(database.weights, weight.id, &Database::Weight::id) > 0)
      row.error(fmt::format("'{}' is listed twice", weight.id), "Keep one");
    Node entry;
    entry["id"] = Node::scalar(weight.id);
    entry["nominal"] = quantity(weight.nominal_g, "g");
    const double value = row.require(3, "the mass");
    entry["mass"] = uncertain(value, "g", 1000 * row.require(4, "the mass's uncertainty"), "mg");
    weight.may_be_unknown = value == weight.nominal_g;
    add_volume(row, entry, weight);
    if (const double u = row.number(13).value_or(0); u != 0)
      entry["instability"] = quantity(1000 * u, "mg");
    if (const double r = row.number(14).value_or(0); r != 0)
      entry["mass_volume_correlation"] = quantity(r, "");
    // A date that was typed as text could be day or month first, so it stays text.
    const std::string date = row.text(16);
    const bool is_iso = date.size() >= 10 && date[4] == '-' && date[7] == '-';
    const std::string source(trimmed(row.text(15) + (is_iso ? "" : " " + date)));
    if (!source.empty()) entry["certificate"] = Node::scalar(source);
    if (is_iso) entry["calibrated_on"] = Node::scalar(date.substr(0, 10));
    database.lab["weights"].append(std::move(entry));
    database.weights.push_back(weight);
  }
}

void add_balances(const Sheets& sheets, Database& database) {
  static constexpr std::array<Column, 9> columns{{{"Model", "model"},
                                                  {"Capacity [g]", "cap", "g"},
                                                  {"Resolution [mg]", "res", "mg"},
                                                  {"Adj mass [g]", "adj", "g"},
                                                  {"u adj mass [mg]", "u", "mg"},
                                                  {"Dens Adj mass [kg/m^3]", "den"},
                                                  {"u ecc [mg]", "u ecc", "mg"},
                                                  {"u lin [mg]", "u lin", "mg"},
                                                  {"Read Adj mass [g]", "read", "g"}}};
  for (const Row& row : sheets.table("Balances", columns)) {
    Node& entry = database.lab["comparators"][row.text(0)];
    if (row.text(0).empty() || !entry.children.empty())
      row.error("this model is empty, or listed twice", "Give each balance its own name");
    const auto cell = [&](std::size_t column) {
      return row.require(column, columns.at(column).title);
    };
    entry["capacity"] = quantity(cell(1), "g");
    entry["resolution"] = quantity(cell(2), "mg");
    entry["adjustment"]["mass"] = uncertain(cell(3), "g", cell(4), "mg");
    entry["adjustment"]["density"] = quantity(cell(5), "kg/m3");
    entry["adjustment"]["reading"] = quantity(cell(8), "g");
    if (cell(6) != 0) entry["eccentricity_u"] = quantity(cell(6), "mg");
    if (cell(7) != 0) entry["linearity_u"] = quantity(cell(7), "mg");
    for (std::size_t column = columns.size(); column < row.size(); column += 2) {
      if (row.text(column).empty() && row.text(column + 1).empty()) continue;
      Node& correction = entry["position_corrections"].append({});
      correction["positions"] = positions_in(row, column);
      correction["correction"] = quantity(row.require(column + 1, "the correction"), "mg");
    }
  }
}

void add_site(const Sheets& sheets, Database& database) {
  static constexpr std::array<Column, 7> columns{{{"u air dens [kg/m3]", "u"},
                                                  {"air dens correl", "air"},
                                                  {"references correl", "ref"},
                                                  {"g gradient [10^-6/cm]", "g"},
                                                  {"u (g gradient)", "u"},
                                                  {"u(h) [cm]", "u"},
                                                  {"hr%/tdw", "h"}}};
  const std::vector<Row> rows = sheets.table("Info", columns);
  if (rows.size() != 1)
    throw InputError(sheets.where("Info"), fmt::format("it has {} rows of values", rows.size()),
                     "Keep one");
  const auto cell = [&](std::size_t column) {
    return rows[0].require(column, columns.at(column).title);
  };
  Node& site = database.lab["site"];
  site["gravity_gradient"] = uncertain(cell(3) * 1e-4, "/m", cell(4) * 1e-4, "/m");
  site["height_u"] = quantity(cell(5), "cm");
  site["air_density_u"] = quantity(cell(0), "kg/m3");
  site["air_correlation"] = quantity(cell(1), "");
  site["reference_correlation"] = quantity(cell(2), "");
  std::string moisture = lower_case(rows[0].text(6));
  std::erase(moisture, ' ');
  database.has_dew_points = moisture == "tdw";
  if (moisture != "tdw" && moisture != "hr%")
    rows[0].error("column G is neither 'hr%' nor 'tdw'", "Write one of the two");
}

}  // namespace

Node quantity(double number, std::string_view unit) {
  return Node::scalar(fmt::format("{:.15g}{}{}", number, unit.empty() ? "" : " ", unit));
}

Node positions_in(const Row& row, std::size_t column) {
  const std::string text = row.text(column);
  const std::size_t mark = text.find('_');
  if (mark == std::string::npos)
    row.error(fmt::format("column {}: '{}' is not two positions", column_letters(column), text),
              "Write them like 1_2");
  return Node::list({text.substr(0, mark), text.substr(mark + 1)});
}

void Database::make_unknown(std::size_t weight) {
  for (const char* key : {"mass", "mass_volume_correlation"})
    lab["weights"].children[weight].erase(key);
}

Database read_database(const Sheets& sheets) {
  Database database;
  add_site(sheets, database);
  if (sheets.has("Balances")) add_balances(sheets, database);
  add_weights(sheets, database);
  return database;
}

}  // namespace borda::realmass
