#include "daemon/input/tables/table_request.h"

#include <fmt/core.h>

#include "daemon/text/quantity_text.h"

namespace borda {
namespace {

std::optional<MappedColumn> mapped_column(const Field& value, const TableSpec& spec) {
  const auto ours = parse_heading(value.name(), spec);
  if (ours && !ours->has_rest) return MappedColumn{value.name(), *ours, {}, "", value.where()};
  std::vector<std::string_view> keys;
  for (const ColumnSpec& column : spec.columns) keys.emplace_back(column.key);
  value.error(
      fmt::format("'{}' is not one of Borda's columns. Borda's name stands left of the colon, "
                  "and the table's heading right of it",
                  value.name()),
      ours ? "Add one of its units to the end: " + usual_units(ours->column->dimension)
           : suggest(split_unit(value.name(), spec).name, keys));
  return std::nullopt;
}

}  // namespace

bool names_table(const Field& field) {
  return field.is_scalar() || field.has("file") || field.has("sheet") || field.has("columns");
}

TableRequest read_table_request(const Field& field, const TableSpec& spec) {
  const std::size_t errors_before = field.diagnostics().error_count();
  const Mapping keys(
      field.is_mapping() ? field : field.absent(),
      {"file", "sheet", "columns", "ignore", "every_row", "dates", "hidden_rows", "encoding"});
  TableRequest request{
      .file = (field.is_mapping() ? keys.require("file", "table.csv") : field).text().value_or(""),
      .sheet = keys["sheet"].text(),
      .code_page = keys["encoding"].text().value_or(""),
      .ignored = keys["ignore"].texts(),
      .dates = keys["dates"].choice<DateOrder>(
          {{"day-first", DateOrder::day_first}, {"month-first", DateOrder::month_first}}),
      .reads_hidden_rows = keys["hidden_rows"].choice<bool>({{"read", true}, {"skip", false}})};
  for (const auto& [key, value] : keys["columns"].entries()) {
    auto column = mapped_column(value, spec);
    if (!column) continue;
    column->theirs = value.texts();
    if (column->theirs.empty()) value.error("no heading is named", "Name one");
    // `k: 2` can only mean the factor itself.
    if (column->ours.part == Heading::Part::coverage && column->theirs.size() == 1 &&
        std::holds_alternative<double>(parse_number(column->theirs[0])))
      column->constant = std::exchange(column->theirs, {})[0];
    request.columns.push_back(std::move(*column));
  }
  for (const auto& [key, value] : keys["every_row"].entries()) {
    auto column = mapped_column(value, spec);
    if (!column) continue;
    column->constant = value.text().value_or("");
    request.columns.push_back(std::move(*column));
  }
  if (field.diagnostics().error_count() > errors_before) field.diagnostics().finish();
  return request;
}

}  // namespace borda
