#include "daemon/input/tables/doubts.h"

#include <fmt/core.h>

#include "daemon/input/tables/guesses.h"
#include "daemon/model/finding_kinds.h"

namespace borda {

void examine_unused(std::size_t cell, const Layout& layout) {
  const std::string name = layout.name_at(cell);
  const auto misspelt = misspelt_heading(name, layout.spec, layout.holds_numbers(cell));
  if (misspelt && layout.is_vacant(*misspelt)) {
    layout.refuse(
        fmt::format("unknown column '{}'", name),
        fmt::format("Did you mean '{}'? If not, list it under 'ignore'",
                    key_for({misspelt->column, misspelt->is_uncertainty() ? Heading::Part::standard
                                                                          : Heading::Part::value},
                            false)));
  }
  const auto guess = layout.guess_for(cell);
  if (!guess || !guess->column->has_unit() || !layout.holds_numbers(cell)) return;
  const bool begins_as_ours = layout.header.headings[cell].ours.has_value();
  const bool is_uncertainty =
      guess->is_uncertainty() && guess->column->form == ColumnSpec::Form::uncertain;
  if (guess->unit.empty() && !begins_as_ours && !is_uncertainty) return;
  const std::string cause =
      fmt::format("the column '{}' may be the {}'{}', but its heading does not say so", name,
                  is_uncertainty ? "uncertainty of " : "", guess->column->key);
  const char* remedy = "Name it under 'columns' if it is, and under 'ignore' if it is not";
  // Whoever has written a map has looked at the columns.
  if (layout.request.columns.empty() && (begins_as_ours || is_uncertainty))
    layout.refuse(cause, remedy);
  layout.remark(finding::table_in_doubt, cause + ", and is ignored", layout.with_example(remedy));
}

void warn_of_conventional_title(const Layout& layout) {
  const auto value = std::ranges::find_if(layout.columns, [](const Column& one) {
    return !one.spec->twin.empty() && one.part == Heading::Part::value;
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

}  // namespace borda
