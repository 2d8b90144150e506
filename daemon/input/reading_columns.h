#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/cycle.h"
#include "daemon/input/tables/input_table.h"

namespace borda {

/// The letters of the loads that a table can have.
inline constexpr std::string_view load_letters = "abcdef";

/// A1, A2 and so on for each load, and the time of each, as in `A1_time`.
[[nodiscard]] std::vector<ColumnSpec> reading_columns();

/// A table's readings in the order in which they were taken.
struct ReadingOrder {
  std::vector<std::string> keys;  ///< Empty if it has none.
  CyclePattern cycle;
  std::string cycle_name;  ///< As the key `cycle` takes it.
};

/// By `stated` if there is such a cycle, and otherwise by the headings. Throws InputError.
[[nodiscard]] ReadingOrder order_of_readings(const InputTable& table,
                                             std::optional<CyclePattern> stated,
                                             const Location& where, Diagnostics& diagnostics);

}  // namespace borda
