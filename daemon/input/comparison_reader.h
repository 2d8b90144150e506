#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "daemon/input/field.h"
#include "daemon/input/scheme.h"

namespace borda {

/// The keys that a scheme gives for all its comparisons and that each may override.
struct ComparisonDefaults {
  std::optional<CycleKind> cycle;
  std::optional<int> cycles;
  std::optional<int> drift_order;
  std::optional<TypedAir> air;

  /// These values, overridden by the keys `cycle`, `cycles`, `drift` and `air` of a mapping.
  [[nodiscard]] ComparisonDefaults overridden_by(const Mapping& keys) const;
};

/// A list of different weights, by their ids. Nothing if it is absent or wrong.
[[nodiscard]] std::optional<Load> read_load(const Field& field,
                                            const std::vector<std::string_view>& ids);

/// One item of `comparisons`: usually one comparison, several for a circular weighing, and none
/// if its loads are wrong.
[[nodiscard]] std::vector<Comparison> read_comparison(const Field& field,
                                                      const ComparisonDefaults& defaults,
                                                      const std::vector<std::string_view>& ids);

}  // namespace borda
