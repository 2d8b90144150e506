#pragma once

#include <optional>
#include <vector>

#include "daemon/input/field.h"
#include "daemon/model/scheme.h"

namespace borda {

/// A unit of mass, or `div`, which counts as a milligram until a sensitivity weight has scaled it.
struct ReadingUnit {
  Mass size = units::mg;
  bool is_division = false;
};

/// A wrong one is reported, and counts as the milligram.
[[nodiscard]] ReadingUnit read_unit(const Field& field);

/// The keys `readings` and `unit` of a test of a balance. Nothing if they are wrong.
[[nodiscard]] std::optional<std::vector<Mass>> read_values(const Mapping& keys);

/// One item of `times`: so long after the start, or by the clock.
using ReadingTime = std::variant<Duration, WrittenTime>;

/// The typed-in readings of one comparison.
struct TypedCycles {
  std::vector<Series> series;  ///< None if they are wrong.
  bool in_divisions = false;
  std::vector<std::size_t> cycle_of;  ///< For each reading, from 0. Where `readings` is a list of
                                      ///< lists, each list is one.
  std::vector<ReadingTime> times;     ///< One for each reading, or none.

  [[nodiscard]] std::size_t count() const { return cycle_of.empty() ? 1 : cycle_of.back() + 1; }
};

/// The keys `readings` and `times`. `unit` is that of readings which have none of their own.
[[nodiscard]] TypedCycles read_readings(const Mapping& keys, std::optional<ReadingUnit> unit,
                                        bool has_cycle, const Comparison& comparison);

}  // namespace borda
