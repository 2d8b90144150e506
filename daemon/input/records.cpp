#include "daemon/input/records.h"

#include <fmt/format.h>

#include <algorithm>

#include "daemon/formats/csv.h"
#include "daemon/formats/workbook.h"
#include "daemon/text/quantity_text.h"
#include "drivers/text.h"

namespace borda {
namespace {

struct Heading {
  const ColumnSpec* column = nullptr;
  bool is_u = false;
  std::string unit;
  std::size_t length = 0;  ///< Of the name that was matched.
};

constexpr std::string_view gaps = " _-\n";

/// What follows `key` at the start of a heading. Nothing if the heading is another.
std::optional<std::string_view> after(std::string_view text, std::string_view key) {
  for (const char wanted : key) {
    if (wanted == '_') continue;
    text.remove_prefix(std::min(text.find_first_not_of(gaps), text.size()));
    if (lower_case(text.substr(0, 1)) != std::string(1, wanted)) return std::nullopt;
    text.remove_prefix(1);
  }
  if (!text.empty() && std::string_view(" _-\n/([").find(text.front()) == std::string_view::npos) {
    return std::nullopt;
  }
  return text;
}

/// "_kg_m3", " (kg/m3)" and "/kg/m3" are all "kg/m3".
std::string unit_in(std::string_view rest) {
  rest.remove_prefix(std::min(rest.find_first_not_of(" _\n/(["), rest.size()));
  consume(rest, "in ");
  std::string unit(rest.substr(0, rest.find_last_not_of(" )]") + 1));
  std::ranges::replace(unit, '_', '/');
  // Headings are often all in one case, in which none of these could mean another unit.
  const std::map<std::string, const char*> spelt{
      {"mg", "mg"},     {"g", "g"},     {"kg", "kg"},       {"ug", "ug"},
      {"µg", "µg"},     {"cm3", "cm3"}, {"kg/m3", "kg/m3"}, {"cm", "cm"},
      {"mm", "mm"},     {"c", "°C"},    {"pa", "Pa"},       {"hpa", "hPa"},
      {"percent", "%"}, {"ppm", "ppm"}, {"per/k", "/K"},    {"k", "K"}};
  const auto found = spelt.find(lower_case(unit));
  return found == spelt.end() ? unit : found->second;
}

Heading heading_of(std::string_view text, std::span<const ColumnSpec> columns) {
  Heading best;
  for (const ColumnSpec& column : columns) {
    for (const bool is_u : {false, true}) {
      if (is_u && column.form != ColumnSpec::Form::uncertain) continue;
      const bool by_alias = !column.alias.empty() && after(text, column.alias);
      const std::string key =
          std::string(by_alias ? column.alias : column.key) + (is_u ? "_u" : "");
      const auto rest = after(text, key);
      if (!rest || key.size() <= best.length) continue;
      const std::string unit = unit_in(*rest);
      if (unit.empty() || column.form >= ColumnSpec::Form::quantity)
        best = {&column, is_u, unit, key.size()};
    }
  }
  return best;
}

void put(Node& row, const Heading& heading, const std::string& cell) {
  const ColumnSpec& column = *heading.column;
  Node* node = &(column.inside.empty() ? row : row[column.inside])[column.key];
  if (column.form == ColumnSpec::Form::uncertain) node = &(*node)[heading.is_u ? "u" : "value"];
  if (column.form != ColumnSpec::Form::list) {
    const bool has_own_unit = cell.back() < '0' || cell.back() > '9' || cell.ends_with("m3");
    node->kind = Node::Kind::scalar;
    node->text = heading.unit.empty() || has_own_unit ? cell : cell + " " + heading.unit;
    return;
  }
  node->kind = Node::Kind::list;
  for (std::size_t from = 0; from <= cell.size();) {
    const std::size_t end = std::min(cell.find('+', from), cell.size());
    node->children.push_back({Node::Kind::scalar, cell.substr(from, end - from), {}, row.line});
    from = end + 1;
  }
}

/// A lone capital U, where the headings are not all in capitals.
bool has_capital_u(std::string_view heading, const Grid::Row& row) {
  const auto is_letter = [](char c) { return std::isalpha(static_cast<unsigned char>(c)) != 0; };
  const auto starts_small = [](const std::string& one) {
    return std::ranges::any_of(one.substr(0, 2), [](char c) { return c >= 'a' && c <= 'z'; });
  };
  for (std::size_t at = 0; at < heading.size(); ++at) {
    const bool alone = (at == 0 || !is_letter(heading[at - 1])) &&
                       (at + 1 == heading.size() || !is_letter(heading[at + 1]));
    if (heading[at] == 'U' && alone) return std::ranges::any_of(row.cells, starts_small);
  }
  return false;
}

std::vector<Heading> read_headings(const Grid& grid, const Grid::Row& row,
                                   std::span<const ColumnSpec> columns) {
  std::vector<std::string_view> keys;
  for (const ColumnSpec& column : columns) keys.push_back(column.key);
  std::vector<Heading> headings;
  for (const std::string& text : row.cells) {
    const Heading heading = heading_of(text, columns);
    const auto is_same = [&](const Heading& other) {
      return other.column == heading.column && other.is_u == heading.is_u;
    };
    constexpr std::array remarks{"note", "notes", "comment", "comments", "remark", "remarks"};
    const bool is_remark = text.empty() || std::ranges::any_of(remarks, [&text](const char* word) {
                             return after(text, word).has_value();
                           });
    if (heading.column == nullptr && !is_remark) {
      throw InputError({grid.file, row.line}, fmt::format("unknown column '{}'", printable(text)),
                       suggest(lower_case(text.substr(0, text.find_last_of("_(/["))), keys));
    }
    if (heading.column != nullptr && std::ranges::any_of(headings, is_same)) {
      throw InputError({grid.file, row.line}, fmt::format("the column '{}' is repeated", text),
                       "Keep one");
    }
    if ((heading.is_u || (heading.column != nullptr && heading.column->key == "u")) &&
        has_capital_u(text, row)) {
      throw InputError(
          {grid.file, row.line},
          fmt::format("the U in '{}' could mean an expanded uncertainty", printable(text)),
          "Give the standard uncertainty, under a heading with a small u");
    }
    headings.push_back(heading);
    if (!text.empty()) headings.back().length = text.size();
  }
  return headings;
}

std::vector<Node> rows_of(const Grid& grid, std::span<const ColumnSpec> columns) {
  const auto is_known = [&](const std::string& text) {
    return heading_of(text, columns).column != nullptr;
  };
  const auto top = std::ranges::find_if(grid.rows, [&](const Grid::Row& row) {
    return std::ranges::count_if(row.cells, is_known) >= 2;
  });
  if (top == grid.rows.end() || top + 1 == grid.rows.end()) {
    throw InputError(
        {grid.file},
        top == grid.rows.end() ? "no row of headings is found" : "the table has no rows",
        fmt::format("Start it with headings such as '{}' and '{}'", columns[0].key,
                    columns[1].key));
  }
  const std::vector<Heading> headings = read_headings(grid, *top, columns);
  std::vector<Node> rows;
  for (auto row = top + 1; row != grid.rows.end(); ++row) {
    if (row->cells == top->cells || row->cells[0].starts_with('#')) continue;
    Node node{.kind = Node::Kind::mapping, .line = row->line};
    for (std::size_t i = 0; i < row->cells.size(); ++i) {
      if (row->cells[i].empty()) continue;
      if (i >= headings.size() || headings[i].length == 0) {
        throw InputError(
            {grid.file, row->line},
            fmt::format("'{}' stands under no heading", printable(row->cells[i])),
            "Remove it; if commas are decimal here, separate the cells with semicolons");
      }
      if (headings[i].column != nullptr) put(node, headings[i], row->cells[i]);
    }
    rows.push_back(std::move(node));
  }
  return rows;
}

}  // namespace

Records::Records(const Field& field, std::span<const ColumnSpec> columns, const NamedFiles& files) {
  const auto path = field.is_scalar() ? field.text() : std::nullopt;
  if (!field.is_scalar()) items_ = field.items();
  if (!path) return;
  const SourceFile& file = files.get(*path, field.where());
  rows_ = rows_of(
      is_workbook(file) ? read_workbook(file).front().grid : read_csv(file, field.diagnostics()),
      columns);
  for (const Node& row : rows_)
    items_.emplace_back(&row, "this row", Location{file.path, row.line}, field.diagnostics());
}

}  // namespace borda
