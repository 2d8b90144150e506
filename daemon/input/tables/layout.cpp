#include "daemon/input/tables/layout.h"

#include <fmt/format.h>

#include <array>

#include "daemon/input/tables/guesses.h"
#include "drivers/text.h"

namespace borda {
namespace {

bool is_remark(std::string_view heading) {
  constexpr std::array<std::string_view, 6> words{"note",     "notes",  "comment",
                                                  "comments", "remark", "remarks"};
  const std::string lower = lower_case(heading);
  return std::ranges::count(words, lower.substr(0, lower.find_first_of(" _-\n/(["))) > 0;
}

/// As YAML needs it inside braces.
std::string quoted_if_needed(std::string text) {
  std::ranges::replace(text, '\n', ' ');
  if (text.find_first_of(",[]{}:#&*!|>'\"%@`?\\") == std::string::npos && !text.starts_with('-'))
    return text;
  std::string quoted = "'";
  for (const char c : text) quoted.append(c == '\'' ? 2 : 1, c);
  return quoted + "'";
}

}  // namespace

Layout::Layout(const Grid& own_grid, const Header& own_header, const TableSpec& own_spec,
               const TableRequest& own_request, Diagnostics& diagnostics)
    : grid(own_grid),
      header(own_header),
      spec(own_spec),
      request(own_request),
      diagnostics_(diagnostics) {
  for (const std::string& name : request.ignored) {
    for (const std::size_t cell : cells_called(name)) ignored_.insert(cell);
  }
}

std::string Layout::name_at(std::size_t cell) const {
  const bool has_name = cell < header.headings.size() && !header.headings[cell].name.empty();
  return has_name ? header.headings[cell].name : "column " + column_letters(cell);
}

std::vector<std::size_t> Layout::cells_called(const std::string& name) const {
  std::vector<std::size_t> cells;
  for (std::size_t cell = 0; cell < header.headings.size(); ++cell) {
    if (column_named(name) == cell) return {cell};
    if (header.headings[cell].is_called(name, spec)) cells.push_back(cell);
  }
  return cells;
}

std::size_t Layout::cell_called(const std::string& name, const Location& where) const {
  std::vector<std::size_t> cells = cells_called(name);
  const auto prefer = [&cells](const auto& is_better) {
    if (std::ranges::any_of(cells, is_better)) std::erase_if(cells, std::not_fn(is_better));
  };
  prefer([&](std::size_t cell) { return !is_hidden(cell) && has_data(cell); });
  prefer([&](std::size_t cell) { return name_at(cell).starts_with(name); });
  prefer([&](std::size_t cell) { return name_at(cell) == name; });
  if (cells.size() == 1) return cells[0];
  if (!cells.empty()) {
    throw InputError(where, fmt::format("{} has several columns '{}'", grid.file, name),
                     fmt::format("Name one by its place, such as 'column {}' or 'column {}'",
                                 column_letters(cells[0]), column_letters(cells[1])));
  }
  std::vector<std::string_view> names;
  for (const TheirHeading& one : header.headings) {
    if (!one.name.empty()) names.emplace_back(one.name);
  }
  throw InputError(where, fmt::format("{} has no column '{}'", grid.file, name),
                   suggest(name, names));
}

bool Layout::any_cell(std::size_t cell, const std::function<bool(const Grid::Cell&)>& fits) const {
  return std::ranges::any_of(
      std::span(grid.rows).subspan(header.row + 1),
      [&](const Grid::Row& row) { return !row.at(cell).text.empty() && fits(row.at(cell)); });
}

bool Layout::has_data(std::size_t cell) const {
  return any_cell(cell, [](const Grid::Cell& /*one*/) { return true; });
}

bool Layout::holds_numbers(std::size_t cell) const {
  return any_cell(cell, [](const Grid::Cell& one) { return looks_numeric(one.text); });
}

std::vector<std::size_t> Layout::free_cells() const {
  std::vector<std::size_t> cells;
  for (std::size_t cell = 0; cell < header.headings.size(); ++cell) {
    if (column_in(cell) == nullptr && !ignored_.contains(cell) && !is_remark(name_at(cell)) &&
        has_data(cell))
      cells.push_back(cell);
  }
  return cells;
}

void Layout::release_if(const std::function<bool(const Column&)>& is_released) {
  std::vector<Column> kept = columns;
  std::erase_if(kept, is_released);
  columns = std::move(kept);
}

const Column* Layout::column_in(std::size_t cell) const {
  const auto found = std::ranges::find_if(columns, [cell](const Column& one) {
    return std::ranges::count(one.source.cells, cell) > 0;
  });
  return found == columns.end() ? nullptr : &*found;
}

const Column* Layout::holder_of(const Heading& heading) const {
  const auto found = std::ranges::find_if(columns, [&](const Column& one) {
    if (heading.is_uncertainty() && one.is_uncertainty() && one.spec != nullptr &&
        heading.column != nullptr)
      return one.spec == heading.column || one.spec->twin == heading.column->key;
    return one.spec == heading.column && one.part == heading.part;
  });
  return found == columns.end() ? nullptr : &*found;
}

bool Layout::is_vacant(const Heading& heading) const {
  if (holder_of(heading) != nullptr) return false;
  if (heading.column->form != ColumnSpec::Form::uncertain) return true;
  const auto is_its_source = [&heading](const Column& one) {
    return one.spec != nullptr &&
           (one.spec->form == ColumnSpec::Form::reading ||
            (one.spec->form == ColumnSpec::Form::spread && heading.is_uncertainty()));
  };
  if (heading.column->is_derived && std::ranges::any_of(columns, is_its_source)) return false;
  const bool has_value = std::ranges::any_of(columns, [&](const Column& one) {
    return one.spec != nullptr && one.part == Heading::Part::value &&
           (one.spec == heading.column ||
            (!one.spec->twin.empty() && !heading.column->twin.empty()));
  });
  return has_value == heading.is_uncertainty();
}

std::vector<std::string_view> Layout::lacking() const {
  return spec.lacking(
      [this](std::string_view key) { return holder_of({spec.find(key)}) != nullptr; });
}

std::optional<Heading> Layout::guess_for(std::size_t cell) const {
  std::vector<Heading> likely = likely_headings(name_at(cell), spec);
  if (const auto& ours = header.headings[cell].ours; ours && likely.empty())
    likely.push_back(*ours);
  for (Heading guess : likely) {
    if (guess.column != nullptr) {
      // Where the likeliest place is taken, it is a second column of that kind.
      if (guess.column->has_unit() && !is_vacant(guess)) return std::nullopt;
      if (is_vacant(guess)) return guess;
      continue;
    }
    for (const Column& one : columns) {
      guess.column = one.spec;
      if (guess.is_uncertainty() && one.spec != nullptr &&
          one.spec->form == ColumnSpec::Form::uncertain && takes_unit(*one.spec, guess.unit) &&
          is_vacant(guess))
        return guess;
    }
  }
  return std::nullopt;
}

void Layout::remark(const FindingKind& kind, std::string cause, std::string remedy) const {
  diagnostics_.remark(kind, {grid.file, grid.rows[header.row].line}, std::move(cause),
                      std::move(remedy));
}

std::string Layout::columns_line() const {
  Layout guessed = *this;
  for (const bool of_uncertainties : {false, true}) {
    for (const std::size_t cell : guessed.free_cells()) {
      auto guess = misspelt_heading(name_at(cell), spec, holds_numbers(cell));
      if (!guess || !guessed.is_vacant(*guess)) guess = guessed.guess_for(cell);
      if (guess && guess->is_uncertainty() == of_uncertainties)
        guessed.take({guess->column, guess->part, name_at(cell), {{cell}}, {{}, guess->unit}});
    }
  }
  std::vector<std::string> entries;
  for (const std::string_view key : guessed.lacking())
    entries.push_back(key_for({spec.find(key)}, true) + ": HEADING");
  bool lacks_k = false;
  for (const Column& one : guessed.columns) {
    if (one.part == Heading::Part::coverage && one.source.cells.empty())
      entries.push_back("k: " + one.source.constant);
    if (one.source.cells.empty()) continue;
    const auto has_words = [](const Grid::Cell& cell) {
      return cell.text.back() > '9' || cell.text.ends_with("m3");
    };
    const std::size_t cell = one.source.cells[0];
    const bool says_unit =
        !split_unit(name_at(cell), spec).unit.empty() || any_cell(cell, has_words);
    std::string key = one.part == Heading::Part::coverage ? "k" : "";
    if (one.spec != nullptr && one.part < Heading::Part::coverage)
      key = key_for({one.spec, one.part}, !says_unit);
    // The unit that the user has given stays.
    if (one.is_mapped && !says_unit && one.spec != nullptr && !one.unit.constant.empty())
      key = fmt::format("{} ({})", key_for({one.spec, one.part}, false), one.unit.constant);
    if (key.empty() || (key == "k" && one.spec != nullptr)) continue;
    if (key == "u" && one.part != Heading::Part::standard) key = "U";
    lacks_k = lacks_k || (one.is_uncertainty() && one.part != Heading::Part::standard &&
                          split_unit(name_at(cell), spec).k.empty());
    std::vector<std::string> names;
    for (const std::size_t each : one.source.cells) {
      names.push_back(quoted_if_needed(cells_called(name_at(each)).size() == 1
                                           ? name_at(each)
                                           : "column " + column_letters(each)));
    }
    entries.push_back(fmt::format(fmt::runtime(names.size() > 1 ? "{}: [{}]" : "{}: {}"),
                                  quoted_if_needed(key), fmt::join(names, ", ")));
  }
  if (lacks_k && guessed.holder_of({nullptr, Heading::Part::coverage}) == nullptr)
    entries.emplace_back("k: 2");
  for (std::size_t i = 0; entries.size() < 2 && i < 2; ++i)
    entries.push_back(key_for({&spec.columns[i]}, true) + ": HEADING");
  return fmt::format("columns: {{{}}}", fmt::join(entries, ", "));
}

std::string Layout::with_example(const std::string& remedy) const {
  return fmt::format("{}. Start from this, and check each guess and each unit: {{file: {}, {}{}}}",
                     remedy, quoted_if_needed(request.file),
                     request.sheet ? "sheet: " + quoted_if_needed(*request.sheet) + ", " : "",
                     columns_line());
}

void Layout::refuse(std::string cause, const std::string& remedy) const {
  throw InputError({grid.file, grid.rows[header.row].line}, std::move(cause), with_example(remedy));
}

}  // namespace borda
