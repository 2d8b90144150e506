#include "daemon/realmass/import.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "core/units.h"
#include "daemon/realmass/database.h"
#include "daemon/text/quantity_text.h"
#include "drivers/text.h"

namespace borda::realmass {
namespace {

class Calibration {
 public:
  Calibration(const Sheets& sheets, Database& database, Imported& imported,
              Diagnostics& diagnostics)
      : sheets_(sheets), database_(database), imported_(imported), diagnostics_(diagnostics) {}

  void read(Choices choices) {
    imported_.scheme["method"] = Node::scalar("design");
    imported_.scheme["estimator"] = Node::scalar(choices.lagrange ? "lagrange" : "gauss-markov");
    imported_.scheme["residual_test"] = Node::scalar("each");
    read_plan();
    if (sheets_.has("Corr")) read_correlations();
    read_design();
    diagnostics_.finish();
    if (sheets_.has("Pos")) {
      read_stacking();
    } else if (choices.stacked) {
      stack_by_diameter();
    } else if (std::ranges::any_of(signs_, [](const auto& row) {
                 return std::ssize(row) - std::ranges::count(row, 0) > 2;
               })) {
      imported_.remarks.emplace_back(
          "There is no sheet Pos, so the weights of a load stand side by side; --stacked changes "
          "that.");
    }
    if (sheets_.has("Meas")) read_measurements();
    drop_impossible_correlation();
  }

  [[nodiscard]] bool is_known(std::size_t weight) const { return known_.contains(weight); }
  [[nodiscard]] bool is_planned(std::size_t weight) const {
    return std::ranges::count(plan_, weight) > 0;
  }

 private:
  [[nodiscard]] const std::string& id(std::size_t column) const {
    return database_.weights[plan_[column]].id;
  }
  Node& comparison(std::size_t row) { return imported_.scheme["comparisons"].children[row]; }

  /// For a row of WP that names no weight: of its ID within its set, or else of the set.
  [[nodiscard]] std::string suggestion_for(const Row& row) const {
    std::vector<std::string_view> ids;
    std::vector<std::string_view> sets;
    for (const Database::Weight& weight : database_.weights) {
      if (weight.set == row.text(0)) ids.push_back(weight.own_id);
      if (std::ranges::count(sets, weight.set) == 0) sets.push_back(weight.set);
    }
    return ids.empty() ? suggest(row.text(0), sets) : suggest(row.text(1), ids);
  }

  void read_plan() {
    static constexpr std::array<Column, 3> columns{
        {{"Set", "set"}, {"ID", "id"}, {"Nom.Value/g", "nom", "g"}}};
    const std::vector<Row> rows = sheets_.table("WP", columns);
    const bool has_types =
        std::ranges::any_of(rows, [](const Row& row) { return !row.text(3).empty(); });
    std::map<std::string, std::vector<std::string>> by_type;
    for (const Row& row : rows) {
      const auto found = std::ranges::find_if(database_.weights, [&](const auto& one) {
        return one.set == row.text(0) && one.own_id == row.text(1);
      });
      const auto index = static_cast<std::size_t>(found - database_.weights.begin());
      if (found == database_.weights.end()) {
        row.error(
            fmt::format("'{}' of the set '{}' is not in the sheet Data", row.text(1), row.text(0)),
            suggestion_for(row));
        continue;
      }
      if (is_planned(index)) {
        row.error(fmt::format("'{}' is listed twice", row.text(1)), "Keep one");
        continue;
      }
      if (row.require(2, "the nominal value") != found->nominal_g)
        row.error("the nominal value differs from that in the sheet Data", "Correct one of them");
      const std::string type = has_types ? lower_case(row.text(3)) : plan_.empty() ? "r" : "t";
      if (type != "r" && type != "c" && type != "t")
        row.error(fmt::format("column D: '{}' is not a type of weight", row.text(3)),
                  "Write R, C or T");
      if (type == "r") references_.push_back(plan_.size());
      if (type != "t") known_.insert(index);
      plan_.push_back(index);
      by_type[type].push_back(found->id);
    }
    diagnostics_.finish();
    if (references_.empty())
      throw InputError(sheets_.where("WP"), "no weight is a reference", "Write R in column D");
    if (!has_types)
      imported_.remarks.push_back("The sheet WP gives no types, so its first weight, " + id(0) +
                                  ", is the reference, as in RealMass.");
    for (const auto& [type, key] :
         {std::pair("r", "references"), {"c", "checks"}, {"t", "unknowns"}}) {
      if (by_type.contains(type)) imported_.scheme[key] = Node::list(by_type[type]);
    }
  }

  /// Its first row and column may hold names, which may be numbers too.
  void read_correlations() {
    std::vector<Row> rows = sheets_.rows("Corr");
    if (rows.size() == plan_.size() + 1) rows.erase(rows.begin());
    const std::size_t first = rows.back().size() == plan_.size() + 1 ? 1 : 0;
    if (rows.size() != plan_.size() || rows.back().size() != plan_.size() + first) {
      throw InputError(sheets_.where("Corr"),
                       fmt::format("it is not a matrix of the plan's {} weights", plan_.size()),
                       "Give each a row and a column, with 1 on the diagonal");
    }
    database_.lab["site"].erase("reference_correlation");
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (rows[i].number(first + i) != 1)
        rows[i].error("the diagonal is not 1 here", "Check that the matrix starts in column B");
      for (std::size_t j = 0; j < rows.size(); ++j) {
        const double r = rows[i].number(first + j).value_or(0);
        if (j < i && r != 0 && r != rows[j].number(first + i))
          rows[i].error("a correlation stands below the diagonal", "Move it above");
        if (j <= i || r == 0) continue;
        Node& pair = database_.lab["correlations"].append({});
        pair["between"] = Node::list({id(i), id(j)});
        pair["r"] = quantity(r, "");
      }
    }
  }

  /// Rows of names above the matrix are ignored.
  [[nodiscard]] std::vector<Row> matrix(std::string_view name) const {
    std::vector<Row> rows = sheets_.rows(name);
    const auto is_entry = [](const std::string& cell) {
      const Parsed parsed = parse_number(cell);
      return cell.size() <= 1 ||
             (std::holds_alternative<double>(parsed) && std::abs(std::get<double>(parsed)) <= 1);
    };
    const auto is_of_matrix = [&](const Row& row) {
      std::size_t entries = 0;
      for (std::size_t column = 0; column < row.size(); ++column)
        entries += is_entry(row.text(column)) ? 1U : 0U;
      return 2 * entries > row.size();
    };
    rows.erase(rows.begin(), std::ranges::find_if(rows, is_of_matrix));
    for (const Row& row : rows) {
      if (row.size() > plan_.size())
        row.error(fmt::format("there are {} columns, and {} weights in the sheet WP", row.size(),
                              plan_.size()),
                  "Give one column for each");
    }
    return rows;
  }

  void read_design() {
    for (const Row& row : matrix("WD")) {
      std::vector<int>& signs = signs_.emplace_back();
      std::array<std::vector<std::string>, 2> sides;
      for (std::size_t column = 0; column < plan_.size(); ++column) {
        const double sign = row.number(column).value_or(0);
        if (sign != 0 && std::abs(sign) != 1)
          row.error(fmt::format("column {} is not 1, -1 or 0", column_letters(column)),
                    "Correct it");
        signs.push_back(int{sign > 0} - int{sign < 0});
        if (sign != 0) sides.at(sign > 0 ? 0 : 1).push_back(id(column));
      }
      Node& one = imported_.scheme["comparisons"].append({});
      one["a"] = Node::list(sides[0]);
      one["b"] = Node::list(sides[1]);
    }
    if (signs_.empty())
      throw InputError(sheets_.where("WD"), "it holds no design", "Fill it with 1, -1 and 0");
  }

  void require_one_for_each_comparison(std::string_view name, std::size_t rows) const {
    if (rows == signs_.size()) return;
    throw InputError(sheets_.where(name),
                     fmt::format("it has {} rows, and the sheet WD {}", rows, signs_.size()),
                     "Give one for each comparison");
  }

  void read_stacking() {
    const std::vector<Row> rows = matrix("Pos");
    require_one_for_each_comparison("Pos", rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (std::size_t column = 0; column < plan_.size(); ++column) {
        const std::string place = rows[i].text(column);
        const int sign = signs_[i][column];
        if (sign == 0 ? place.empty() || place == "0" : place == "z") continue;
        std::size_t lower = 0;
        while (lower < plan_.size() && column_letters(lower) != place) ++lower;
        if (sign != 0 && lower < plan_.size() && signs_[i][lower] == sign) {
          comparison(i)["rests_on"][id(column)] = Node::scalar(id(lower));
        } else {
          rows[i].error(fmt::format("column {}: '{}' does not agree with the sheet WD",
                                    column_letters(column), place),
                        "Write z for the pan, the column of a weight in the same load, or 0 for "
                        "one that is not weighed");
        }
      }
    }
  }

  void stack_by_diameter() {
    std::vector<std::size_t> widest_first(plan_.size());
    std::iota(widest_first.begin(), widest_first.end(), std::size_t{0});
    std::ranges::stable_sort(widest_first, std::greater{}, [&](std::size_t column) {
      return database_.weights[plan_[column]].diameter_cm;
    });
    for (std::size_t i = 0; i < signs_.size(); ++i) {
      std::map<int, std::size_t> top;
      for (const std::size_t column : widest_first) {
        const int sign = signs_[i][column];
        if (sign != 0 && top.contains(sign))
          comparison(i)["rests_on"][id(column)] = Node::scalar(id(top[sign]));
        top[sign] = column;
      }
    }
  }

  void read_air(const Row& row, Node& air) const {
    air["temperature"] = quantity(row.require(2, "the temperature"), "°C");
    if (const auto density = row.number(6)) {
      air["density"] = quantity(*density, "kg/m3");
      return;
    }
    air["pressure"] = quantity(row.require(4, "the pressure of air without a density"), "Pa");
    air[database_.has_dew_points ? "dew_point" : "humidity"] =
        quantity(row.require(3, "the humidity of air without a density"),
                 database_.has_dew_points ? "°C" : "%");
    air["co2"] = quantity(row.require(5, "the CO2 of air without a density"), "ppm");
  }

  void read_measurements() {
    static constexpr std::array<Column, 10> columns{{{"Row", "row"},
                                                     {"Diff. Balance mg", "diff", "mg"},
                                                     {"Temp. °C", "temp"},
                                                     {"hr %/tdw", "h"},
                                                     {"Patm Pa", "p"},
                                                     {"CO2 ppm", "co"},
                                                     {"rho air kg/m3", "rho"},
                                                     {"u Diff mg", "u", "mg"},
                                                     {"Balance", "bal"},
                                                     {"Positions", "pos"}}};
    const std::vector<Row> rows = sheets_.table("Meas", columns);
    require_one_for_each_comparison("Meas", rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const Row& row = rows[i];
      const auto number = static_cast<double>(i + 1);
      if (row.number(0).value_or(number) != number)
        row.error(fmt::format("row {} of the design is numbered {}", number, row.text(0)),
                  "Put the measurements in the design's order");
      Node& one = comparison(i);
      one["difference"] = quantity(row.require(1, "the difference"), "mg");
      one["u"] = quantity(row.require(7, "its uncertainty"), "mg");
      read_air(row, one["air"]);
      if (!row.text(9).empty()) one["positions"] = positions_in(row, 9);
      if (row.text(8).empty()) {
        // Without a balance, RealMass takes the difference as corrected for its sensitivity.
        database_.lab["comparators"]["no balance"]["sensitivity"] = Node::scalar("1");
      } else if (database_.lab["comparators"].find(row.text(8)) == nullptr) {
        row.error(fmt::format("the balance '{}' is not in the sheet Balances", row.text(8)),
                  "Correct its name");
      }
      one["comparator"] = Node::scalar(row.text(8).empty() ? "no balance" : row.text(8));
    }
  }

  /// RealMass does not check that a reference can be so correlated with both its volume and
  /// another reference. Where no comparisons link the references, it moves no value or uncertainty.
  void drop_impossible_correlation() {
    const Node* stated = database_.lab["site"].find("reference_correlation");
    std::vector<std::size_t> group(plan_.size());
    std::iota(group.begin(), group.end(), std::size_t{0});
    for (const std::vector<int>& signs : signs_) {
      const std::size_t first = static_cast<std::size_t>(
          std::ranges::find_if(signs, [](int sign) { return sign != 0; }) - signs.begin());
      for (std::size_t column = first; column < signs.size(); ++column) {
        if (signs[column] != 0)
          std::ranges::replace(group, std::size_t{group[column]}, std::size_t{group[first]});
      }
    }
    std::set<std::size_t> groups;
    double largest = 0;
    for (const std::size_t column : references_) {
      groups.insert(group[column]);
      const Node* own =
          database_.lab["weights"].children[plan_[column]].find("mass_volume_correlation");
      if (own != nullptr) largest = std::max(largest, std::abs(parse_decimal(own->text).value()));
    }
    if (stated == nullptr || references_.size() < 2 || groups.size() < references_.size() ||
        std::hypot(parse_decimal(stated->text).value(), largest) <= 1)
      return;
    imported_.remarks.push_back(
        fmt::format("The references' correlation of {} is left out: it cannot hold together with "
                    "an r(m,V) of {}, and no comparison links them.",
                    stated->text, largest));
    database_.lab["site"].erase("reference_correlation");
  }

  const Sheets& sheets_;
  Database& database_;
  Imported& imported_;
  Diagnostics& diagnostics_;
  std::vector<std::size_t> plan_;        ///< The weight of each column of the design.
  std::vector<std::size_t> references_;  ///< Columns.
  std::set<std::size_t> known_;
  std::vector<std::vector<int>> signs_;
};

}  // namespace

Imported import_workbooks(std::span<const SourceFile> files, Choices choices) {
  Diagnostics diagnostics;
  const Sheets sheets(files, diagnostics);
  Database database = read_database(sheets);
  diagnostics.finish();
  Imported imported;
  Calibration calibration(sheets, database, imported, diagnostics);
  if (sheets.has("WP") || sheets.has("WD") || sheets.has("Meas")) calibration.read(choices);
  diagnostics.finish();

  std::vector<std::string> unknown;
  for (std::size_t index = 0; index < database.weights.size(); ++index) {
    if (!database.weights[index].may_be_unknown || calibration.is_known(index)) continue;
    database.make_unknown(index);
    if (!calibration.is_planned(index)) unknown.push_back(database.weights[index].id);
  }
  if (!unknown.empty())
    imported.remarks.push_back(
        fmt::format("These have their nominal value for a mass, and are taken as unknown: {}.",
                    fmt::join(unknown, ", ")));
  imported.lab = std::move(database.lab);
  return imported;
}

}  // namespace borda::realmass
