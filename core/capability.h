#pragma once

#include <optional>
#include <span>

#include "core/budget.h"

/// A laboratory's calibration and measurement capability (CMC), below which no certificate may
/// state an uncertainty (ILAC P14).
namespace borda {

struct Capability {
  Mass nominal;
  Mass expanded_u;
};

/// `table` is by rising nominal value. Between two of its rows the larger of their U counts, since
/// nothing says that a line may be drawn between them. Outside it there is none.
[[nodiscard]] std::optional<Mass> capability_at(std::span<const Capability> table, Mass nominal);

/// The same value with a U of at least `cmc`. One that is raised has k = 2, or less if that would
/// make its standard uncertainty smaller.
[[nodiscard]] Assessed no_better_than(std::optional<Mass> cmc, Assessed value);

}  // namespace borda
