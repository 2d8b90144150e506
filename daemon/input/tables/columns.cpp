#include "daemon/input/tables/columns.h"

#include <fmt/format.h>

#include <numeric>

#include "daemon/input/tables/guesses.h"
#include "daemon/input/tables/layout.h"
#include "daemon/model/finding_kinds.h"
#include "daemon/text/numbers.h"
#include "daemon/text/quantity_text.h"
#include "drivers/text.h"

namespace borda {
namespace {

using ColumnPart = Heading::Part;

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
                       "Leave the unit out of the key, and that of the heading counts");
    }
    if (column.unit.empty()) column.unit.constant = own.unit;
    if (column.k.empty()) column.k.constant = own.k;
    if (column.part == ColumnPart::standard && !own.k.empty() && parse_decimal(own.k) != 1) {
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
                                 !heading.column->twin.empty() && other.part == ColumnPart::value &&
                                 heading.part == ColumnPart::value;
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
      if (heading.part == ColumnPart::standard) return;
      layout.release(*same);
    } else {
      layout.refuse(
          fmt::format("the column '{}' is repeated, in columns {} and {}", layout.name_at(cell),
                      column_letters(same->source.cells[0]), column_letters(cell)),
          "Keep one, or name the one that counts");
    }
  }
  // "Nominal of the piece" is ours if its cells are quantities with their units.
  const auto has_own_unit = [&](const Grid::Cell& one) {
    return std::holds_alternative<double>(parse_quantity(one.text, heading.column->dimension));
  };
  if (heading.has_rest && !layout.any_cell(cell, has_own_unit)) return;
  layout.take(column_at(layout, cell, heading));
  if (layout.is_hidden(cell)) {
    layout.remark(
        finding::table_in_doubt,
        fmt::format("the column '{}' is hidden, and is read all the same", layout.name_at(cell)),
        "Show it; or list it under 'ignore' if it is not to count");
  }
}

/// The column that an uncertainty, a k or a unit belongs to by its place: the nearest on its left
/// that is none of those.
const Column* left_of(const Column& part, const Layout& layout) {
  for (std::size_t cell = part.source.cells.empty() ? 0 : part.source.cells[0]; cell-- > 0;) {
    const Column* left = layout.column_in(cell);
    if (left == nullptr || left->part == ColumnPart::value) return left;
  }
  return nullptr;
}

/// Gives a lone "u" or "U" its column: that on its left, or else the only one that has its unit.
void find_owner(Column& lone, bool by_place, Layout& layout) {
  std::vector<const ColumnSpec*> owners;
  const ColumnSpec* own_key = layout.spec.find("u");
  if (own_key != nullptr && takes_unit(*own_key, lone.unit.constant)) {
    owners = {own_key};
  } else {
    for (const Column& other : layout.columns) {
      if (other.spec != nullptr && other.part == ColumnPart::value &&
          other.spec->form == ColumnSpec::Form::uncertain &&
          takes_unit(*other.spec, lone.unit.constant) &&
          (!by_place || &other == left_of(lone, layout)))
        owners.push_back(other.spec);
    }
  }
  if (owners.size() != 1) return;
  const Column* same = layout.holder_of({owners[0], lone.part});
  if (same == nullptr) {
    lone.spec = owners[0];
  } else if (!same->is_mapped &&
             (lone.is_mapped || (by_place && same->part == ColumnPart::standard &&
                                 lone.part == ColumnPart::expanded))) {
    layout.columns[static_cast<std::size_t>(same - layout.columns.data())].spec = nullptr;
    lone.spec = owners[0];
  }
}

void settle_owners(Layout& layout) {
  const auto is_lone = [](const Column& one) {
    return one.spec == nullptr && Heading{nullptr, one.part}.is_uncertainty();
  };
  for (const bool by_place : {true, false}) {
    for (Column& one : layout.columns) {
      const bool is_alone = std::ranges::count_if(layout.columns, [&](const Column& other) {
                              return is_lone(other) && other.unit.constant == one.unit.constant;
                            }) == 1;
      if (is_lone(one) && (by_place || is_alone)) find_owner(one, by_place, layout);
    }
  }
  for (Column& one : layout.columns) {
    if (is_lone(one) && one.is_mapped) {
      layout.refuse(fmt::format("it is not clear whose uncertainty '{}' is", one.name),
                    "Put the key of that column before the U");
    }
    if (one.spec == nullptr || one.spec->twin.empty() || layout.holder_of({one.spec}) != nullptr)
      continue;
    const ColumnSpec* twin = layout.spec.find(one.spec->twin);
    if (layout.holder_of({twin}) != nullptr) one.spec = twin;
  }
  layout.release_if([&](const Column& one) {
    const bool is_orphan =
        one.spec != nullptr && !one.spec->twin.empty() && !one.is_mapped &&
        layout.holder_of({one.spec}) == nullptr &&
        std::ranges::any_of(layout.columns, [](const Column& other) {
          return other.is_mapped && other.spec != nullptr && !other.spec->twin.empty();
        });
    return is_lone(one) || is_orphan;
  });
}

/// The k or the unit of a column: one that names it, or one right after it. A single k serves all.
const Column* helper_of(const Column& column, ColumnPart part, const Layout& layout) {
  std::vector<const Column*> lone;
  for (const Column& other : layout.columns) {
    if (other.part != part) continue;
    const bool is_named = other.spec == column.spec ||
                          (other.spec != nullptr && other.spec->twin == column.spec->key);
    if (is_named && (part == ColumnPart::coverage || column.part == ColumnPart::value))
      return &other;
    if (other.spec == nullptr) lone.push_back(&other);
  }
  for (const Column* other : lone) {
    if (other->is_mapped && part == ColumnPart::coverage) return other;
  }
  for (const Column* other : lone) {
    if (!other->source.cells.empty() && !column.source.cells.empty() &&
        other->source.cells[0] == column.source.cells.back() + 1)
      return other;
  }
  return part == ColumnPart::coverage && lone.size() == 1 ? lone[0] : nullptr;
}

/// Says of each uncertainty whether it is standard or expanded. Where all headings are in capitals,
/// the letter does not tell.
void settle_coverage(Layout& layout) {
  const bool in_capitals =
      std::ranges::none_of(layout.header.headings, [](const TheirHeading& one) {
        return one.ours && std::ranges::any_of(one.name.substr(0, 2),
                                               [](char c) { return c >= 'a' && c <= 'z'; });
      });
  const auto expanded = std::ranges::count_if(layout.columns, [](const Column& one) {
    return one.part == ColumnPart::expanded || one.part == ColumnPart::uncertainty;
  });
  for (Column& one : layout.columns) {
    if (!Heading{nullptr, one.part}.is_uncertainty()) continue;
    const Column* k = helper_of(one, ColumnPart::coverage, layout);
    if (one.part == ColumnPart::standard) {
      if (k == nullptr || expanded > 0 || one.is_mapped) continue;
      layout.refuse(
          fmt::format("the small u in '{}' means a standard uncertainty, but the table has a k",
                      one.name),
          "Name it under 'columns', with a small u if it is standard and a capital U if it is "
          "expanded");
    }
    if (k != nullptr && !one.k.empty() && k->source.constant.empty() && expanded == 1) one.k = {};
    if (k != nullptr && one.k.empty()) {
      if (in_capitals && expanded > 1 && !one.is_mapped) {
        layout.remark(
            finding::table_in_doubt,
            fmt::format("the U in '{}' is taken as expanded, although all headings are in capitals",
                        one.name),
            "Name it under 'columns', with a small u or a capital U");
      }
      one.k = k->source;
    }
    if (!one.k.empty()) {
      one.part = ColumnPart::expanded;
    } else if (in_capitals && one.part == ColumnPart::expanded && !one.is_mapped) {
      one.part = ColumnPart::standard;
    } else {
      layout.refuse(
          fmt::format("'{}' {} an expanded uncertainty, and there is no k", one.name,
                      one.part == ColumnPart::expanded ? "is" : "could be"),
          "Add a column 'k', or 'k: 2' under 'columns'; or name it there with a small u if it is a "
          "standard uncertainty");
    }
  }
}

void settle_units(Layout& layout) {
  for (Column& one : layout.columns) {
    if (one.spec == nullptr || one.part >= ColumnPart::coverage || !one.spec->has_unit() ||
        !one.unit.empty())
      continue;
    if (const Column* unit = helper_of(one, ColumnPart::unit, layout)) one.unit = unit->source;
    const auto is_text = [](const Grid::Cell& cell) {
      return cell.text.find_first_not_of("0123456789+-.,eE ") != std::string::npos ||
             !cell.suffix.empty();
    };
    if (one.unit.empty() && one.spec->form != ColumnSpec::Form::reading &&
        !one.source.cells.empty() && layout.has_data(one.source.cells[0]) &&
        !layout.any_cell(one.source.cells[0], is_text)) {
      layout.refuse(fmt::format("the column '{}' lacks a unit", one.name),
                    "Add it to the heading, or to its key under 'columns'");
    }
  }
  // From here on, each k and each unit is a part of its column.
  std::erase_if(layout.columns, [](const Column& one) { return one.part >= ColumnPart::coverage; });
}

void take_others(Layout& layout) {
  const ColumnSpec* spec = layout.spec.find(layout.spec.key_of_others);
  if (spec == nullptr || layout.holder_of({spec}) != nullptr) return;
  for (const std::size_t cell : layout.free_cells()) {
    const NameAndUnit parts = split_unit(layout.name_at(cell), *spec);
    if (!layout.holds_numbers(cell) || layout.header.headings[cell].name.empty()) continue;
    Column column = column_at(layout, cell, {spec, ColumnPart::value, parts.unit});
    column.other_name = trimmed(parts.name);
    layout.take(std::move(column));
  }
}

/// A column that is passed over may be one that a result needs.
void examine_unused(std::size_t cell, Layout& layout) {
  const std::string name = layout.name_at(cell);
  const auto misspelt = misspelt_heading(name, layout.spec, layout.holds_numbers(cell));
  if (misspelt && layout.is_vacant(*misspelt)) {
    layout.refuse(
        fmt::format("unknown column '{}'", name),
        fmt::format("Did you mean '{}'? If not, list it under 'ignore'",
                    key_for({misspelt->column,
                             misspelt->is_uncertainty() ? ColumnPart::standard : ColumnPart::value},
                            false)));
  }
  const auto guess = layout.guess_for(cell);
  if (!guess || !guess->column->has_unit() || !layout.holds_numbers(cell)) return;
  const bool begins_as_ours = layout.header.headings[cell].ours.has_value();
  const bool is_uncertainty =
      guess->is_uncertainty() && guess->column->form == ColumnSpec::Form::uncertain;
  if (guess->unit.empty() && !begins_as_ours && !is_uncertainty) return;
  const std::string cause =
      fmt::format("the column '{}' may be the {}'{}', but is not headed so", name,
                  is_uncertainty ? "uncertainty of " : "", guess->column->key);
  const char* remedy = "Name it under 'columns' if it is, and under 'ignore' if it is not";
  // Whoever has written a map has looked at the columns.
  if (layout.request.columns.empty() && (begins_as_ours || is_uncertainty))
    layout.refuse(cause, remedy);
  layout.remark(finding::table_in_doubt, cause + ", and is passed over",
                layout.with_example(remedy));
}

void warn_of_conventional_title(Layout& layout) {
  const auto value = std::ranges::find_if(layout.columns, [](const Column& one) {
    return !one.spec->twin.empty() && one.part == ColumnPart::value;
  });
  if (value == layout.columns.end() || value->is_mapped ||
      std::ranges::any_of(layout.columns,
                          [](const Column& one) { return says_conventional(one.spec->key); }))
    return;
  for (std::size_t row = 0; row < layout.header.row; ++row) {
    if (std::ranges::none_of(layout.grid.rows[row].cells, says_conventional, &Grid::Cell::text))
      continue;
    return layout.remark(
        finding::table_in_doubt,
        fmt::format(
            "'{}' is read as of true mass, although the title speaks of conventional values",
            value->name),
        fmt::format("Name it under 'columns', as '{0}' or as 'conventional_{0}'",
                    value->spec->key));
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
        fmt::format("{} passed over: {}",
                    unused.size() == 1 ? "one column is" : "these columns are", list_of(unused)),
        "Name any that is to be read beside 'file', as in 'columns: {KEY: HEADING}'");
  }
  return std::move(layout.columns);
}

}  // namespace borda
