#include "daemon/input/tables/columns.h"

#include <fmt/format.h>

#include "daemon/input/tables/column_parts.h"
#include "daemon/input/tables/doubts.h"
#include "daemon/input/tables/layout.h"
#include "daemon/model/finding_kinds.h"
#include "daemon/text/numbers.h"
#include "daemon/text/quantity_text.h"
#include "drivers/text.h"

namespace borda {
namespace {

Column column_at(const Layout& layout, std::size_t cell, const Heading& heading) {
  return {heading.column, heading.part,       layout.name_at(cell),
          {{cell}},       {{}, heading.unit}, {{}, heading.k}};
}

void take_mapped(const MappedColumn& mapped, Layout& layout) {
  Column column{mapped.ours.column,     mapped.ours.part,    mapped.key, {{}, mapped.constant},
                {{}, mapped.ours.unit}, {{}, mapped.ours.k}, true};
  for (const std::string& name : mapped.theirs) {
    const std::size_t cell =
        column.source.cells.emplace_back(layout.cell_called(name, mapped.where));
    column.name = layout.name_at(cell);
    const NameAndUnit own = column.spec != nullptr ? split_unit(column.name, *column.spec)
                                                   : split_unit(column.name, layout.spec);
    if (!own.unit.empty() && !column.unit.empty() && own.unit != column.unit.constant) {
      throw InputError(mapped.where,
                       fmt::format("'{}' is in {}, but the heading '{}' says {}", mapped.key,
                                   column.unit.constant, column.name, own.unit),
                       "Leave the unit out of the key, so that the unit of the heading is used");
    }
    if (column.unit.empty()) column.unit.constant = own.unit;
    if (column.k.empty()) column.k.constant = own.k;
    if (column.part == Heading::Part::standard && !own.k.empty() && parse_decimal(own.k) != 1) {
      throw InputError(
          mapped.where,
          fmt::format("'{}' is a standard uncertainty, but the heading '{}' says k = {}",
                      mapped.key, column.name, own.k),
          "Write the key with a capital U");
    }
  }
  if (const Column* same = layout.holder_of(mapped.ours); same != nullptr && column.spec != nullptr)
    throw InputError(mapped.where, fmt::format("'{}' is given twice", mapped.key), "Keep one");
  layout.take(std::move(column));
}

/// A weight's value stands under one of several keys, which all have twins.
bool is_outvoted(const Layout& layout, std::size_t cell, const Heading& heading) {
  return heading.column != nullptr && std::ranges::any_of(layout.columns, [&](const Column& other) {
           const bool is_rival = other.spec != nullptr && !other.spec->twin.empty() &&
                                 !heading.column->twin.empty() &&
                                 other.part == Heading::Part::value &&
                                 heading.part == Heading::Part::value;
           return (is_rival || &other == layout.holder_of(heading)) &&
                  (other.is_mapped ||
                   (layout.is_hidden(cell) && !layout.is_hidden(other.source.cells[0])));
         });
}

void take_ours(std::size_t cell, const Heading& heading, Layout& layout) {
  if (is_outvoted(layout, cell, heading)) return;
  if (const Column* same = layout.holder_of(heading);
      same != nullptr && heading.column != nullptr) {
    if (heading.has_rest) return;
    // A certificate may give both, and its U is the one that is rounded up.
    if (heading.is_uncertainty() && same->part != heading.part) {
      if (heading.part == Heading::Part::standard) return;
      layout.release(*same);
    } else {
      layout.refuse(
          fmt::format("the column '{}' is repeated, in columns {} and {}", layout.name_at(cell),
                      column_letters(same->source.cells[0]), column_letters(cell)),
          "Keep one of them, or name the one to use under 'columns'");
    }
  }
  // "Nominal of the piece" is ours if its cells are quantities with their units.
  const auto has_own_unit = [&](const Grid::Cell& one) {
    return std::holds_alternative<double>(parse_quantity(one.text, heading.column->dimension));
  };
  if (heading.has_rest && !layout.any_cell(cell, has_own_unit)) return;
  layout.take(column_at(layout, cell, heading));
  if (layout.is_hidden(cell)) {
    layout.remark(finding::table_in_doubt,
                  fmt::format("the column '{}' is hidden, and is still read", layout.name_at(cell)),
                  "Unhide it, or list it under 'ignore' if it should not be read");
  }
}

void take_others(Layout& layout) {
  const ColumnSpec* spec = layout.spec.find(layout.spec.key_of_others);
  if (spec == nullptr || layout.holder_of({spec}) != nullptr) return;
  for (const std::size_t cell : layout.free_cells()) {
    const NameAndUnit parts = split_unit(layout.name_at(cell), *spec);
    if (!layout.holds_numbers(cell) || layout.header.headings[cell].name.empty()) continue;
    Column column = column_at(layout, cell, {spec, Heading::Part::value, parts.unit});
    column.other_name = trimmed(parts.name);
    layout.take(std::move(column));
  }
}

}  // namespace

std::vector<Column> bind_columns(const Grid& grid, const Header& header, const TableSpec& spec,
                                 const TableRequest& request, Diagnostics& diagnostics) {
  Layout layout(grid, header, spec, request, diagnostics);
  for (const MappedColumn& mapped : request.columns) take_mapped(mapped, layout);
  std::vector<std::size_t> cells = layout.free_cells();
  std::erase_if(cells, [&](std::size_t cell) { return !header.headings[cell].ours; });
  // An id is often made of the nominal value and a mark, and the nominal value is still that.
  for (const Column& mapped : layout.columns) {
    for (const std::size_t cell : mapped.source.cells) {
      const std::optional<Heading>& ours = header.headings[cell].ours;
      if (mapped.spec == spec.find("id") && ours && ours->column == spec.find("nominal") &&
          ours->column != nullptr)
        cells.push_back(cell);
    }
  }
  std::ranges::stable_sort(cells, {}, [&](std::size_t cell) {
    return std::pair(header.headings[cell].ours->has_rest, layout.is_hidden(cell));
  });
  for (const std::size_t cell : cells) take_ours(cell, *header.headings[cell].ours, layout);
  settle_owners(layout);
  take_others(layout);

  std::vector<std::string> unused;
  for (const std::size_t cell : layout.free_cells()) {
    examine_unused(cell, layout);
    unused.push_back("'" + layout.name_at(cell) + "'");
  }
  if (!header.is_complete) {
    const std::vector<std::string_view> lacking = layout.lacking();
    layout.refuse(lacking.empty()
                      ? "no row of headings is found"
                      : fmt::format("no column is headed '{}'", fmt::join(lacking, "' or '")),
                  "Say which of the table's columns are which");
  }
  settle_coverage(layout);
  settle_units(layout);
  warn_of_conventional_title(layout);
  if (!unused.empty()) {
    layout.remark(
        finding::table_part_unused,
        fmt::format("{} ignored: {}", unused.size() == 1 ? "one column is" : "these columns are",
                    list_of(unused)),
        "Name any that is to be read beside 'file', as in 'columns: {KEY: HEADING}'");
  }
  return std::move(layout.columns);
}

}  // namespace borda
