#include "daemon/realmass/sheets.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/units.h"
#include "daemon/text/quantity_text.h"
#include "drivers/text.h"

namespace borda::realmass {
namespace {

/// "g" in "Value [g]", "Nom.Value/g" and "u Diff mg".
std::string last_word_of(const std::string& heading) {
  const std::size_t end = heading.find_last_not_of(" ])") + 1;
  const std::size_t start = heading.substr(0, end).find_last_of(" [(/") + 1;
  return heading.substr(start, end - start);
}

}  // namespace

void Row::error(const std::string& cause, const std::string& remedy) const {
  diagnostics_->error({*file_, row_->line}, cause, remedy);
}

std::string Row::text(std::size_t column) const {
  const Grid::Cell& cell = row_->at(column);
  if (cell.kind != Grid::Cell::Kind::uncomputed) return cell.text;
  throw InputError({*file_, row_->line}, "a formula has no stored value",
                   "Open the workbook in a spreadsheet, and save it again");
}

std::optional<double> Row::number(std::size_t column) const {
  if (text(column).empty()) return std::nullopt;
  const Parsed parsed = parse_number(text(column));
  if (const double* value = std::get_if<double>(&parsed)) return *value;
  error(fmt::format("column {}: {}", column_letters(column), std::get<Misread>(parsed).cause),
        std::get<Misread>(parsed).remedy);
  return std::nullopt;
}

double Row::require(std::size_t column, std::string_view what) const {
  if (text(column).empty())
    error(fmt::format("column {}, {}, is empty", column_letters(column), what), "Fill it in");
  return number(column).value_or(0);
}

Sheets::Sheets(std::span<const SourceFile> files, Diagnostics& diagnostics)
    : first_file_(files.front().path), diagnostics_(diagnostics) {
  for (const SourceFile& file : files) {
    for (Sheet& sheet : read_workbook(file)) {
      sheet.name = lower_case(trimmed(sheet.name));
      if (!sheet.grid.rows.empty()) sheets_.push_back(std::move(sheet));
    }
  }
}

const Grid* Sheets::find(std::string_view name) const {
  const Grid* found = nullptr;
  for (const Sheet& sheet : sheets_) {
    if (sheet.name != lower_case(name)) continue;
    if (found != nullptr)
      throw InputError({sheet.grid.file}, fmt::format("this sheet is also in {}", found->file),
                       "Import one calibration at a time");
    found = &sheet.grid;
  }
  return found;
}

const Grid& Sheets::require(std::string_view name) const {
  if (const Grid* grid = find(name)) return *grid;
  throw InputError({first_file_}, fmt::format("no workbook has a sheet '{}'", name),
                   "Name the database and the calibration's workbooks together");
}

std::vector<Row> Sheets::rows(std::string_view name) const {
  const Grid& grid = require(name);
  std::vector<Row> all;
  for (const Grid::Row& row : grid.rows) {
    all.emplace_back(grid, row, diagnostics_);
    if (!row.hidden) continue;
    diagnostics_.warning({grid.file, row.line}, "this row is hidden, and is still read",
                         "Delete it if it should not be read");
  }
  return all;
}

std::vector<Row> Sheets::table(std::string_view name, std::span<const Column> columns) const {
  std::vector<Row> all = rows(name);
  const auto fits = [&](const Row& row, std::size_t column) {
    return lower_case(row.text(column)).starts_with(columns[column].start);
  };
  const auto top =
      std::ranges::find_if(all, [&](const Row& row) { return fits(row, 0) && fits(row, 1); });
  if (top == all.end()) {
    throw InputError(where(name), "no row of headings is found",
                     fmt::format("It starts with '{}' and '{}' in columns A and B",
                                 columns[0].title, columns[1].title));
  }
  for (std::size_t column = 0; column < columns.size(); ++column) {
    const std::string unit = lower_case(last_word_of(top->text(column)));
    const bool other_unit = !columns[column].unit.empty() && find_unit(Dimension::mass, unit) &&
                            unit != columns[column].unit;
    const bool is_unused =
        std::all_of(top, all.end(), [column](const Row& row) { return row.text(column).empty(); });
    if ((fits(*top, column) && !other_unit) || is_unused) continue;
    top->error(fmt::format("column {} is headed '{}', where RealMass has '{}'",
                           column_letters(column), top->text(column), columns[column].title),
               "Restore the columns of its template");
  }
  diagnostics_.finish();
  all.erase(all.begin(), top + 1);
  return all;
}

}  // namespace borda::realmass
