#include "daemon/input/tables/column_parts.h"

#include <fmt/core.h>

#include "daemon/model/finding_kinds.h"

namespace borda {
namespace {

/// The column that an uncertainty, a k or a unit belongs to by its place: the nearest on its left
/// that is none of those.
const Column* left_of(const Column& part, const Layout& layout) {
  for (std::size_t cell = part.source.cells.empty() ? 0 : part.source.cells[0]; cell-- > 0;) {
    const Column* left = layout.column_in(cell);
    if (left == nullptr || left->part == Heading::Part::value) return left;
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
      if (other.spec != nullptr && other.part == Heading::Part::value &&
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
             (lone.is_mapped || (by_place && same->part == Heading::Part::standard &&
                                 lone.part == Heading::Part::expanded))) {
    layout.columns[static_cast<std::size_t>(same - layout.columns.data())].spec = nullptr;
    lone.spec = owners[0];
  }
}

/// The k or the unit of a column: one that names it, or one right after it. A single k serves all.
const Column* helper_of(const Column& column, Heading::Part part, const Layout& layout) {
  std::vector<const Column*> lone;
  for (const Column& other : layout.columns) {
    if (other.part != part) continue;
    const bool is_named = other.spec == column.spec ||
                          (other.spec != nullptr && other.spec->twin == column.spec->key);
    if (is_named && (part == Heading::Part::coverage || column.part == Heading::Part::value))
      return &other;
    if (other.spec == nullptr) lone.push_back(&other);
  }
  for (const Column* other : lone) {
    if (other->is_mapped && part == Heading::Part::coverage) return other;
  }
  for (const Column* other : lone) {
    if (!other->source.cells.empty() && !column.source.cells.empty() &&
        other->source.cells[0] == column.source.cells.back() + 1)
      return other;
  }
  return part == Heading::Part::coverage && lone.size() == 1 ? lone[0] : nullptr;
}

/// Whether its heading is one of our keys, as `mass_u` is, and not just a U beside some column.
bool is_a_key(const Column& column, const Layout& layout) {
  return column.spec->key == "u" ||
         layout.header.headings[column.source.cells[0]].ours->column != nullptr;
}

}  // namespace

void settle_owners(Layout& layout) {
  const auto is_lone = [](const Column& one) {
    return one.spec == nullptr && one.is_uncertainty();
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

void settle_coverage(Layout& layout) {
  const bool in_capitals =
      std::ranges::none_of(layout.header.headings, [](const TheirHeading& one) {
        return std::ranges::any_of(one.name.substr(0, 2),
                                   [](char c) { return c >= 'a' && c <= 'z'; });
      });
  const auto expanded = std::ranges::count_if(layout.columns, [](const Column& one) {
    return one.part == Heading::Part::expanded || one.part == Heading::Part::uncertainty;
  });
  for (Column& one : layout.columns) {
    if (one.part >= Heading::Part::coverage) continue;
    const Column* k = helper_of(one, Heading::Part::coverage, layout);
    if (!one.is_uncertainty()) {
      if (k != nullptr && one.k.empty()) one.k = k->source;  // For a "±" in its cells.
      continue;
    }
    if (one.part == Heading::Part::standard) {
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
      one.part = Heading::Part::expanded;
    } else if (in_capitals && one.part == Heading::Part::expanded && !one.is_mapped &&
               is_a_key(one, layout)) {
      one.part = Heading::Part::standard;
    } else {
      layout.refuse(
          fmt::format("'{}' {} an expanded uncertainty, and there is no k", one.name,
                      one.part == Heading::Part::expanded ? "is" : "could be"),
          "Add a column 'k', or 'k: 2' under 'columns'; or name it there with a small u if it is a "
          "standard uncertainty");
    }
  }
}

void settle_units(Layout& layout) {
  for (Column& one : layout.columns) {
    if (one.spec == nullptr || one.part >= Heading::Part::coverage || !one.spec->has_unit() ||
        !one.unit.empty())
      continue;
    if (const Column* unit = helper_of(one, Heading::Part::unit, layout)) one.unit = unit->source;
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
  std::erase_if(layout.columns,
                [](const Column& one) { return one.part >= Heading::Part::coverage; });
}

}  // namespace borda
