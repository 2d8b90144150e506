#include "daemon/input/tables/data_rows.h"

#include <fmt/format.h>

#include <array>
#include <map>
#include <set>

#include "daemon/input/tables/cells.h"
#include "daemon/model/finding_kinds.h"
#include "daemon/text/numbers.h"
#include "drivers/text.h"

namespace borda {
namespace {

enum class RowFate {
  read,
  empty,  ///< It holds nothing of ours.
  // Each of the others is remarked on.
  hidden,
  filtered,
  struck,
  commented_out,
  numbered,
  summary,
  prose,
};

bool has_same_texts(const Grid::Row& a, const Grid::Row& b) {
  return std::ranges::equal(a.cells, b.cells, {}, &Grid::Cell::text, &Grid::Cell::text);
}

class RowSorter {
 public:
  RowSorter(const Grid& grid, const Header& header, std::span<const Column> columns,
            const TableSpec& spec, const TableRequest& request)
      : grid_(grid), header_(header), spec_(spec), request_(request) {
    for (const Column& column : columns) {
      for (const std::size_t cell : column.source.cells) ours_[cell] = column.spec;
    }
  }

  [[nodiscard]] RowFate fate_of(const Grid::Row& row) const {
    std::vector<const Grid::Cell*> filled;
    for (const auto& [cell, spec] : ours_) {
      if (!is_blank(row.at(cell))) filled.push_back(&row.at(cell));
    }
    if (filled.empty() || repeats_header(row)) return RowFate::empty;
    const RowFate by_text = fate_by_text(row, filled);
    if (by_text != RowFate::read && by_text != RowFate::numbered) return by_text;
    if (std::ranges::all_of(filled, &Grid::Cell::struck)) return RowFate::struck;
    if (!row.hidden || request_.reads_hidden_rows.value_or(false)) return by_text;
    if (request_.reads_hidden_rows) return RowFate::empty;
    // A filter is a way of looking at the rows, and hiding one by hand a way of putting it aside.
    return grid_.filtered ? RowFate::filtered : RowFate::hidden;
  }

 private:
  [[nodiscard]] bool is_name(std::string_view text) const {
    return spec_.is_name && spec_.is_name(trimmed(text.substr(0, text.find('+'))));
  }

  [[nodiscard]] bool repeats_header(const Grid::Row& row) const {
    return has_same_texts(row, grid_.rows[header_.row]) ||
           (header_.row > 0 && has_same_texts(row, grid_.rows[header_.row - 1]));
  }

  /// A "#" marks a comment, but in "#2" it may also be the sign for a number.
  [[nodiscard]] RowFate fate_after_hash(const Grid::Row& row) const {
    const std::string_view first = row.cells[0].text;
    const bool has_data = std::ranges::any_of(ours_, [&](const auto& column) {
      const std::string& text = row.at(column.first).text;
      return column.first > 0 &&
             (column.second->is_numeric()
                  ? looks_numeric(text)
                  : column.second->form == ColumnSpec::Form::list && is_name(text));
    });
    if (!has_data) return RowFate::empty;
    if (first.size() < 2 || first[1] < '0' || first[1] > '9') return RowFate::commented_out;
    if (!ours_.contains(0)) return RowFate::numbered;
    if (ours_.at(0)->form == ColumnSpec::Form::text || is_name(first)) return RowFate::read;
    return ours_.at(0)->form != ColumnSpec::Form::list || is_name(first.substr(1))
               ? RowFate::commented_out
               : RowFate::read;
  }

  [[nodiscard]] RowFate fate_by_text(const Grid::Row& row,
                                     std::span<const Grid::Cell* const> filled) const {
    const auto first = std::ranges::find_if_not(row.cells, is_blank);
    if (first->kind != Grid::Cell::Kind::text) return RowFate::read;
    if (row.cells[0].text.starts_with('#')) return fate_after_hash(row);
    constexpr std::array<std::string_view, 11> summaries{
        "total",  "totals",     "sum",  "mean",     "average", "summe",
        "gesamt", "mittelwert", "suma", "promedio", "moyenne"};
    const bool is_in_names = filled[0] == &*first && is_name(first->text);
    if (std::ranges::count(summaries, squeezed(first->text)) > 0 && !is_in_names)
      return RowFate::summary;
    const auto own = ours_.find(static_cast<std::size_t>(first - row.cells.begin()));
    const bool is_load = own != ours_.end() && own->second->form == ColumnSpec::Form::list;
    const bool is_prose =
        filled.size() == 1 && filled[0] == &*first && !looks_numeric(first->text) &&
        first->text.find(' ') != std::string::npos && ours_.size() > 1 && !(is_in_names && is_load);
    return is_prose ? RowFate::prose : RowFate::read;
  }

  const Grid& grid_;
  const Header& header_;
  const TableSpec& spec_;
  const TableRequest& request_;
  std::map<std::size_t, const ColumnSpec*> ours_;
};

void remark_on(RowFate fate, const std::vector<int>& lines, const std::string& file,
               Diagnostics& diagnostics) {
  struct Remark {
    FindingKind kind;
    const char* cause;
    const char* remedy;
  };
  constexpr const char* choose = "Add 'hidden_rows: read' or 'hidden_rows: skip' beside 'file'";
  const std::map<RowFate, Remark> remarks{
      {RowFate::hidden, {finding::rows_left_out, "a hidden row is left out", choose}},
      {RowFate::filtered,
       {finding::table_in_doubt, "a row that a filter hides is still read", choose}},
      {RowFate::struck,
       {finding::rows_left_out, "a row that is struck through is left out",
        "Delete it, or remove the strike-through if it should be read"}},
      {RowFate::commented_out,
       {finding::rows_left_out, "a row of data that begins with '#' is left out",
        "Delete it, or remove the '#' if it should be read"}},
      {RowFate::numbered,
       {finding::table_part_unused,
        "the '#' before a number is not taken for a comment, so the row is read",
        "Delete the row if it should not be read"}},
      {RowFate::summary,
       {finding::table_part_unused, "a row of totals or means is ignored",
        "Nothing needs to be done"}},
      {RowFate::prose,
       {finding::table_part_unused, "a row that holds only words is ignored",
        "Complete the row if it should be read"}}};
  const Remark& remark = remarks.at(fate);
  std::vector<std::string> others;
  for (std::size_t i = 1; i < lines.size(); ++i) others.push_back(std::to_string(lines[i]));
  diagnostics.remark(remark.kind, {file, lines[0]},
                     others.empty() ? remark.cause
                                    : fmt::format("{}, as on line{} {}", remark.cause,
                                                  others.size() > 1 ? "s" : "", list_of(others)),
                     remark.remedy);
}

/// In a CSV file, a separator too many moves every cell after it under another heading.
void check_widths(const Grid& grid, const Header& header, std::span<const Grid::Row* const> rows,
                  Diagnostics& diagnostics) {
  const std::size_t width = grid.rows[header.row].width;
  const bool all_are_wider =
      std::ranges::all_of(rows, [width](const Grid::Row* row) { return row->width > width; });
  const auto is_split_number = [](const Grid::Cell& whole, const Grid::Cell& decimals) {
    return parse_decimal(whole.text) && whole.text.find('.') == std::string::npos &&
           !decimals.text.empty() &&
           decimals.text.find_first_not_of("0123456789") == std::string::npos;
  };
  for (const Grid::Row* row : rows) {
    const Location where{grid.file, row->line};
    const char* remedy =
        "Remove it; if commas are decimal here, separate the cells with semicolons";
    if (row->cells.size() > header.headings.size()) {
      if (grid.separator != 0)
        throw InputError(
            where, fmt::format("'{}' is in a column that has no heading", row->cells.back().text),
            remedy);
      return diagnostics.remark(finding::table_part_unused, where,
                                "the cells to the right of the headings are ignored",
                                "Give it a heading if it is to be read");
    }
    // A wide title may lend a heading to a cell that the row of headings does not reach.
    const bool is_shifted =
        row->cells.size() > width || (row->width > width && (!all_are_wider || rows.size() == 1) &&
                                      row->cells.size() == header.headings.size());
    if (grid.separator == ',' && is_shifted &&
        std::ranges::adjacent_find(row->cells, is_split_number) != row->cells.end())
      diagnostics.objection(where, "this row has one more comma than the row of headings", remedy);
  }
}

}  // namespace

std::vector<const Grid::Row*> data_rows(const Grid& grid, const Header& header,
                                        std::span<const Column> columns, const TableSpec& spec,
                                        const TableRequest& request, Diagnostics& diagnostics) {
  const RowSorter sorter(grid, header, columns, spec, request);
  std::vector<const Grid::Row*> rows;
  std::map<RowFate, std::vector<int>> lines;
  for (const Grid::Row& row : std::span(grid.rows).subspan(header.row + 1)) {
    const RowFate fate = sorter.fate_of(row);
    if (fate == RowFate::read || fate == RowFate::filtered || fate == RowFate::numbered)
      rows.push_back(&row);
    if (fate > RowFate::empty) lines[fate].push_back(row.line);
  }
  if (lines[RowFate::numbered].size() == rows.size()) lines[RowFate::numbered].clear();
  for (const auto& [fate, own] : lines) {
    if (!own.empty()) remark_on(fate, own, grid.file, diagnostics);
  }
  check_widths(grid, header, rows, diagnostics);
  return rows;
}

std::vector<const Grid::Row*> data_rows_of_0_1_0(const Grid& grid, const Header& header,
                                                 std::span<const Grid::Row* const> todays,
                                                 Diagnostics& diagnostics) {
  const std::set<const Grid::Row*> taken_today(todays.begin(), todays.end());
  std::vector<const Grid::Row*> rows;
  for (const Grid::Row& row : std::span(grid.rows).subspan(header.row + 1)) {
    const bool is_taken =
        !has_same_texts(row, grid.rows[header.row]) && !row.cells[0].text.starts_with('#');
    if (is_taken) rows.push_back(&row);
    if (is_taken != taken_today.contains(&row)) {
      diagnostics.objection({grid.file, row.line},
                            is_taken ? "this row was read, although it is hidden or holds no data"
                                     : "this row was left out, because it begins with '#'",
                            "Solve a corrected copy of the input");
    }
  }
  return rows;
}

}  // namespace borda
