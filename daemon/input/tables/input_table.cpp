#include "daemon/input/tables/input_table.h"

#include <fmt/format.h>

#include "daemon/formats/csv.h"
#include "daemon/formats/workbook.h"
#include "daemon/input/tables/data_rows.h"
#include "daemon/model/finding_kinds.h"
#include "daemon/text/numbers.h"
#include "drivers/text.h"

namespace borda {
namespace {

/// A CSV file counts as one sheet.
std::vector<Sheet> sheets_in(const SourceFile& file, const TableRequest& request,
                             Diagnostics& diagnostics) {
  if (is_workbook(file)) return read_workbook(file);
  std::vector<Sheet> sheets(1);
  sheets[0].grid = read_csv(file, diagnostics, request.code_page);
  return sheets;
}

std::size_t sheet_called(const std::string& name, std::span<const Sheet> sheets,
                         const Location& where) {
  std::vector<std::string_view> names;
  for (const Sheet& sheet : sheets) {
    if (lower_case(trimmed(sheet.name)) == lower_case(trimmed(name))) return names.size();
    names.emplace_back(sheet.name);
  }
  throw InputError(where, fmt::format("the workbook has no sheet '{}'", name),
                   suggest(name, names));
}

/// The visible sheet that has such a table. If none has, the likeliest, for the message.
std::size_t find_sheet(const SourceFile& file, std::span<const Sheet> sheets, const TableSpec& spec,
                       const TableRequest& request, Diagnostics& diagnostics) {
  std::vector<std::size_t> visible;
  std::vector<std::size_t> with_table;
  std::vector<std::string> names;
  std::string hidden;
  for (std::size_t i = 0; i < sheets.size(); ++i) {
    const auto header = find_header(sheets[i].grid, spec, request);
    const bool has_table =
        header && header->is_complete && header->row + 1 < sheets[i].grid.rows.size();
    if (sheets[i].hidden) {
      if (has_table && hidden.empty()) hidden = sheets[i].name;
      continue;
    }
    visible.push_back(i);
    if (!has_table) continue;
    with_table.push_back(i);
    names.push_back("'" + sheets[i].name + "'");
  }
  const auto choose = [&](std::string_view name) {
    return fmt::format("Name the sheet to use, as in {{file: {}, sheet: {}}}", request.file, name);
  };
  if (visible.empty() || (with_table.empty() && !hidden.empty()))
    throw InputError({file.path}, "no visible sheet has such a table, though a hidden one may",
                     choose(hidden));
  if (with_table.empty()) {
    return *std::ranges::max_element(visible, {}, [&](std::size_t i) {
      std::size_t cells = 0;
      for (const Grid::Row& row : sheets[i].grid.rows) cells += row.cells.size() - 1;
      return cells;
    });
  }
  const std::string& first = sheets[with_table[0]].name;
  if (with_table.size() > 1) {
    const std::string cause = "several sheets have such a table: " + list_of(names);
    // 0.1.0 read the first sheet, and files that were written for it go on working.
    if (with_table[0] > 0) throw InputError({file.path}, cause, choose(first));
    diagnostics.remark(finding::table_in_doubt, {file.path}, cause + "; the first is read",
                       choose(first));
  } else if (!hidden.empty()) {
    diagnostics.remark(
        finding::table_part_unused, {file.path},
        fmt::format("the sheet '{}' is read, and the hidden sheet '{}' is ignored", first, hidden),
        choose(first));
  }
  return with_table[0];
}

void put_cell(Node& row, const Column& column, const CellReader::Texts& texts) {
  const ColumnSpec& spec = *column.spec;
  const auto scalar = [&row](std::string_view text) {
    return Node{Node::Kind::scalar, std::string(text), {}, row.line};
  };
  Node* node = &(spec.inside.empty() ? row : row[spec.inside])[spec.key];
  if (!column.other_name.empty()) node = &(*node)[column.other_name];
  if (!texts.k.empty()) (*node)["k"] = scalar(texts.k);
  if (!texts.expanded_u.empty()) (*node)["U"] = scalar(texts.expanded_u);
  if (column.part == Heading::Part::expanded) {
    node = &(*node)["U"];
  } else if (spec.form == ColumnSpec::Form::uncertain) {
    node = &(*node)[column.part == Heading::Part::value ? "value" : "u"];
  }
  *node = scalar(texts.value);
  if (spec.form != ColumnSpec::Form::list) return;
  node->text.clear();
  for (const std::string_view name : split(texts.value, '+')) node->append(scalar(name));
}

std::vector<Node> nodes_of(const InputTable& table, Diagnostics& diagnostics) {
  std::vector<Node> nodes;
  for (const Grid::Row* row : table.rows()) nodes.push_back(table.node_of(*row, diagnostics));
  return nodes;
}

}  // namespace

InputTable::InputTable(const Field& field, const TableSpec& spec, const NamedFiles& files) {
  Diagnostics& diagnostics = field.diagnostics();
  const TableRequest request = read_table_request(field, spec);
  const SourceFile& file = files.get(request.file, field.where());
  std::vector<Sheet> sheets = sheets_in(file, request, diagnostics);
  if (request.sheet && !is_workbook(file))
    throw InputError(field.where(),
                     fmt::format("{} is not a workbook, so it has no sheets", request.file),
                     "Remove 'sheet'");

  // A run that 0.1.0 has stored has no such choice, and is read as it was then.
  const bool as_of_0_1_0 = files.choice("table rules", [&] {
    return Choice{{files.is_stored() ? "1" : "2"}};
  }) == Choice{{"1"}};
  std::size_t index = 0;
  if (request.sheet) {
    index = sheet_called(*request.sheet, sheets, field.where());
  } else if (!as_of_0_1_0 && sheets.size() > 1) {
    index = find_sheet(file, sheets, spec, request, diagnostics);
  } else if (sheets[0].hidden) {
    diagnostics.objection({file.path},
                          fmt::format("the hidden sheet '{}' was read", sheets[0].name),
                          "Name the sheet to use under 'sheet'");
  }
  grid_ = std::move(sheets[index].grid);
  if (sheets.size() == 1) grid_.file = file.path;
  if (!as_of_0_1_0) fill_merged_rows(grid_);
  add_missing_header(grid_, spec, request);

  const auto header = find_header(grid_, spec, request, !as_of_0_1_0);
  if (!header)
    throw InputError({grid_.file}, "the table is empty", "Check that this is the right file");
  if (header->row + 1 < grid_.rows.size() || !header->is_complete) {
    columns_ = bind_columns(grid_, *header, spec, request, diagnostics);
    Diagnostics unheard;
    rows_ = data_rows(grid_, *header, columns_, spec, request, as_of_0_1_0 ? unheard : diagnostics);
    if (as_of_0_1_0) rows_ = data_rows_of_0_1_0(grid_, *header, rows_, diagnostics);
  }
  if (rows_.empty()) {
    diagnostics.error({grid_.file, grid_.rows[header->row].line}, "the table has no rows",
                      "Add some below these headings");
    diagnostics.finish();
  }
  std::ranges::stable_sort(columns_, {}, [](const Column& one) { return one.source.cells; });
  cells_ = CellReader(grid_, rows_, columns_, request.dates);
}

Node InputTable::node_of(const Grid::Row& row, Diagnostics& diagnostics) const {
  Node node{.kind = Node::Kind::mapping, .line = row.line};
  for (const Column& column : columns_) {
    const CellReader::Texts texts = cells_.read(column, row, diagnostics);
    if (!texts.value.empty()) put_cell(node, column, texts);
  }
  return node;
}

std::vector<Field> sources_in(const Field& field) {
  return names_table(field) ? std::vector{field} : field.items();
}

Records::Records(const Field& field, const TableSpec& spec, const NamedFiles& files,
                 const Regroup& regroup) {
  for (const Field& source : sources_in(field)) {
    if (names_table(source)) {
      const InputTable table(source, spec, files);
      for (Node& node : regroup ? regroup(table) : nodes_of(table, field.diagnostics())) {
        const Node& kept = rows_.emplace_back(std::move(node));
        items_.emplace_back(&kept, "this row", Location{table.file(), kept.line},
                            field.diagnostics());
      }
    } else {
      items_.push_back(source);
    }
    from_table_.resize(items_.size(), names_table(source));
  }
}

}  // namespace borda
