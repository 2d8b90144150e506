#include "daemon/input/tables/cells.h"

#include <fmt/format.h>

#include "drivers/text.h"

namespace borda {
namespace {

constexpr std::string_view number_letters = "0123456789.,'";

bool is_plain_number(std::string_view text) {
  return std::holds_alternative<double>(parse_number(text));
}

/// Whether `mark` stands in the digits as a mark of thousands would: "1.000" or "12,345,678".
bool has_groups(std::string_view digits, char mark) {
  const std::vector<std::string_view> groups = split(digits, mark);
  for (std::size_t i = 0; i < groups.size(); ++i) {
    const bool fits = i > 0 ? groups[i].size() == 3
                            : !groups[i].empty() && groups[i].size() <= 3 && groups[i][0] != '0';
    if (!fits || groups[i].find_first_of(".,'") != std::string_view::npos) return false;
  }
  return groups.size() > 1;
}

/// Each run of digits and marks in the text, changed.
template <class Change>
std::string with_numbers_changed(std::string_view text, Change change) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = std::min(text.find_first_not_of(number_letters), text.size());
    result += length == 0 ? std::string(1, text[0]) : change(std::string(text.substr(0, length)));
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

/// "1.234,5", "1,234.5" and "1'234" leave no doubt about their thousands.
std::string without_thousands(std::string number) {
  const std::size_t decimal = std::min(number.find_last_of(".,"), number.size());
  for (const char mark : {'.', ',', '\''}) {
    if ((decimal == number.size() || number[decimal] != mark) &&
        has_groups(std::string_view(number).substr(0, decimal), mark))
      std::erase(number, mark);
  }
  return number;
}

/// What a table's numbers show of its decimal mark.
struct Marks {
  bool decimal_comma = false;  ///< As in 0,25.
  bool any_comma = false;
  bool any_point = false;
  char thousands = 0;  ///< As the point in 1.000,25.

  void see(std::string_view text) {
    std::ignore = with_numbers_changed(text, [this](const std::string& written) {
      std::string number = without_thousands(written);
      for (const char mark : {'.', ','}) {
        if (std::ranges::count(number, mark) < std::ranges::count(written, mark)) thousands = mark;
      }
      const bool has_comma = std::ranges::count(number, ',') == 1;
      decimal_comma = decimal_comma || (has_comma && is_plain_number(number));
      any_comma = any_comma || has_comma;
      any_point = any_point || number.find('.') != std::string::npos;
      return number;
    });
  }
};

}  // namespace

bool is_blank(const Grid::Cell& cell) {
  return cell.text.find_first_not_of('-') == std::string::npos || cell.text == "–" ||
         cell.text == "—";
}

CellReader::CellReader(const Grid& grid, std::span<const Grid::Row* const> rows,
                       std::span<const Column> columns, std::optional<DateOrder> dates)
    : file_(grid.file), day_zero_(grid.day_zero), dates_(dates) {
  Marks marks;
  for (const Grid::Row* row : rows) {
    for (const Grid::Cell& cell : row->cells) {
      if (cell.text.find(',') != std::string::npos && is_plain_number(cell.text))
        marks.decimal_comma = true;
    }
    for (const Column& column : columns) {
      for (const std::size_t index : column.source.cells) {
        const Grid::Cell& cell = row->at(index);
        if (column.spec->is_numeric() && cell.kind == Grid::Cell::Kind::text) marks.see(cell.text);
        if (column.spec->form != ColumnSpec::Form::time || dates_) continue;
        const auto time = parse_written_time(cell.text);
        if (const auto* written = std::get_if<WrittenTime>(&time)) dates_ = written->shown_order;
      }
    }
  }
  thousands_ = marks.thousands;
  // Spreadsheets separate by semicolons where the comma is the decimal mark.
  commas_are_decimal_ =
      marks.decimal_comma || (grid.separator == ';' && marks.any_comma && !marks.any_point);
}

std::string CellReader::plain_number(const Grid::Cell& cell, const Location& where,
                                     Diagnostics& diagnostics) const {
  if (cell.kind != Grid::Cell::Kind::text) return cell.text;
  std::string_view text = cell.text;
  consume(text, "±");
  if (commas_are_decimal_ && thousands_ != '.' && is_plain_number(text) &&
      has_groups(text.substr(std::min(text.find_first_of(number_letters), text.size())), '.')) {
    diagnostics.objection(
        where,
        fmt::format(
            "'{}' is ambiguous: the file has decimal commas, so the point may mark thousands",
            text),
        "Use one decimal mark throughout, and none for thousands");
  }
  return with_numbers_changed(trimmed(text), [this](const std::string& written) {
    std::string number = without_thousands(written);
    if (number == written && has_groups(number, thousands_) &&
        commas_are_decimal_ == (thousands_ == '.'))
      std::erase(number, thousands_);
    if (commas_are_decimal_ && std::ranges::count(number, ',') == 1)
      std::ranges::replace(number, ',', '.');
    return number;
  });
}

std::string CellReader::plain_time(const Grid::Cell& cell) const {
  const double number = parse_decimal(cell.text).value_or(0);
  // From 1954 to 2119 as a spreadsheet's days, or from 2001 to 2096 as the seconds of Unix.
  if (day_zero_ && number > 2e4 && number < 8e4)
    return format_written_time(time_of_serial(number, *day_zero_));
  if (number > 1e9 && number < 4e9)
    return format_written_time(time_of_serial(number / 86400, {})) + "Z";
  const auto time = parse_written_time(cell.text, dates_);
  const auto* written = std::get_if<WrittenTime>(&time);
  return written != nullptr ? format_written_time(*written) : cell.text;
}

std::string CellReader::joined(const CellSource& source, ColumnSpec::Form form,
                               const Grid::Row& row, Diagnostics& diagnostics) const {
  if (source.cells.empty()) return source.constant;
  const Location where{file_, row.line};
  const bool is_numeric = form >= ColumnSpec::Form::number;
  std::vector<std::string> texts;
  for (const std::size_t index : source.cells) {
    const Grid::Cell& cell = row.at(index);
    const auto object = [&](std::string_view fault, const char* remedy) {
      diagnostics.objection(
          where, fmt::format("the cell in column {} {}", column_letters(index), fault), remedy);
    };
    if (cell.kind == Grid::Cell::Kind::error) {
      object(fmt::format("holds the error {}", cell.text),
             "Correct its formula in the spreadsheet");
    } else if (cell.kind == Grid::Cell::Kind::uncomputed) {
      object("is a formula that has no stored value",
             "Open the workbook in a spreadsheet, let it calculate, and save it again");
    } else if (cell.struck && !is_blank(cell)) {
      object("is struck through",
             "Empty the cell, or remove the strike-through if it should be read");
    }
    if (is_blank(cell)) continue;
    if (is_numeric) {
      texts.push_back(plain_number(cell, where, diagnostics));
    } else {
      texts.push_back(form == ColumnSpec::Form::time ? plain_time(cell) : cell.text);
    }
  }
  if (!is_numeric || texts.size() < 2 || !std::ranges::all_of(texts, is_plain_number))
    return fmt::format("{}", fmt::join(texts, form == ColumnSpec::Form::list ? "+" : " "));
  double sum = 0;
  for (const std::string& text : texts) sum += std::get<double>(parse_number(text));
  return fmt::format("{:.15g}", sum / static_cast<double>(texts.size()));
}

CellReader::Texts CellReader::read(const Column& column, const Grid::Row& row,
                                   Diagnostics& diagnostics) const {
  const std::string text = joined(column.source, column.spec->form, row, diagnostics);
  const bool is_span = column.spec->form == ColumnSpec::Form::time && is_plain_number(text);
  if (text.empty() || !(column.spec->has_unit() || is_span)) return {text};
  std::string unit = joined(column.unit, ColumnSpec::Form::text, row, diagnostics);
  // A cell that shows "5 mg" by its format means that, whatever its heading says.
  const std::string shown =
      column.source.cells.empty() ? "" : row.at(column.source.cells[0]).suffix;
  if (find_unit(column.spec->dimension, shown)) unit = shown;
  const auto with_unit = [&unit](std::string_view part) {
    part = trimmed(part);
    const bool has_own =
        part.empty() || part.back() < '0' || part.back() > '9' || part.ends_with("m3");
    return unit.empty() || has_own ? std::string(part) : fmt::format("{} {}", part, unit);
  };
  constexpr std::string_view sign = "±";
  const std::size_t at =
      column.spec->form == ColumnSpec::Form::uncertain ? text.find(sign) : std::string::npos;
  Texts texts{with_unit(text.substr(0, at))};
  if (at != std::string::npos) texts.expanded_u = with_unit(text.substr(at + sign.size()));
  if (column.part == Heading::Part::expanded || at != std::string::npos)
    texts.k = joined(column.k, ColumnSpec::Form::number, row, diagnostics);
  return texts;
}

}  // namespace borda
