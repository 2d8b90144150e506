#pragma once

#include <optional>
#include <string>
#include <vector>

#include "daemon/input/field.h"
#include "daemon/input/tables/heading.h"

namespace borda {

/// One entry of `columns` or of `every_row`.
struct MappedColumn {
  std::string key;  ///< As it is written.
  Heading ours;
  std::vector<std::string> theirs;  ///< Several are joined, or averaged if they are numbers.
  std::string constant;             ///< In their place.
  Location where;
};

/// What a YAML file says about a table: its name alone, or `{file, sheet, columns, ...}`.
struct TableRequest {
  std::string file;
  std::optional<std::string> sheet;
  std::string code_page;  ///< Of a CSV file that is not in Unicode.
  std::vector<MappedColumn> columns;
  std::vector<std::string> ignored;
  std::optional<DateOrder> dates;
  std::optional<bool> reads_hidden_rows;
};

/// Whether the field names a table, and is not itself what a row would be.
[[nodiscard]] bool names_table(const Field& field);

/// Throws InputError.
[[nodiscard]] TableRequest read_table_request(const Field& field, const TableSpec& spec);

}  // namespace borda
