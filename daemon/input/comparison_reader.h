#pragma once

#include <optional>
#include <vector>

#include "daemon/input/air_log.h"
#include "daemon/input/names.h"
#include "daemon/input/readings_reader.h"
#include "daemon/model/scheme.h"

namespace borda {

/// The keys that a scheme gives for all its comparisons, and that a part or each one may override.
struct ComparisonDefaults {
  Sources* sources;  ///< Of any log. Never null.
  std::optional<CyclePattern> cycle;
  std::optional<int> cycles;
  std::optional<int> drift_order;
  std::optional<TypedAir> air;
  std::shared_ptr<const AirLog> log;  ///< It gives what `air` lacks.
  std::optional<ReadingUnit> unit;
  std::optional<WeightIndex> sensitivity_weight;
  bool stacked = false;
  std::shared_ptr<const ComparatorSpec> comparator;  ///< Where it is not the scheme's.
  bool takes_best = false;  ///< The keys that override these may have `cycle: best`.

  /// These keys, and `others`.
  [[nodiscard]] static std::vector<std::string_view> keys_and(std::vector<std::string_view> others);
  [[nodiscard]] ComparisonDefaults overridden_by(const Mapping& keys,
                                                 const WeightNames& names) const;
};

[[nodiscard]] bool is_best_cycle(const Field& field);
/// It refuses `best`, but with `suggests_best` offers that among the remedies for a wrong word.
[[nodiscard]] CyclePattern read_cycle(const Field& field, bool suggests_best = false);

/// One item of `comparisons`: usually one comparison, several for a weighing of more than two
/// loads, and none if its loads are wrong. Where a named design gives the `loads`, the item may be
/// absent.
[[nodiscard]] std::vector<Comparison> read_comparison(const Field& field,
                                                      const ComparisonDefaults& defaults,
                                                      const WeightNames& names,
                                                      std::optional<std::vector<Load>> loads = {});

}  // namespace borda
