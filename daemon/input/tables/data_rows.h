#pragma once

#include <span>
#include <vector>

#include "daemon/input/tables/columns.h"

namespace borda {

/// The rows below the header that hold data. Any other that might have been meant to count is
/// remarked on: one that is hidden, struck through or commented out, or that holds totals.
[[nodiscard]] std::vector<const Grid::Row*> data_rows(const Grid& grid, const Header& header,
                                                      std::span<const Column> columns,
                                                      const TableSpec& spec,
                                                      const TableRequest& request,
                                                      Diagnostics& diagnostics);

/// Those that 0.1.0 took, for a run that it has stored: all but those that begin with "#". Where
/// that is not what `data_rows` takes, there is an objection.
[[nodiscard]] std::vector<const Grid::Row*> data_rows_of_0_1_0(
    const Grid& grid, const Header& header, std::span<const Grid::Row* const> todays,
    Diagnostics& diagnostics);

}  // namespace borda
