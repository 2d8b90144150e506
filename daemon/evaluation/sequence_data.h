#pragma once

#include "daemon/evaluation/run_record.h"

namespace borda {

/// One sequence's readings, wherever they came from.
struct SequenceData {
  std::vector<Mass> readings;
  std::vector<TypedAir> air;  ///< At each reading. Empty if no air is known or none is wanted.
};

/// Throws IncompleteRun.
[[nodiscard]] SequenceData sequence_data(const Scheme& scheme, std::size_t index,
                                         const RunRecord* record);

/// For readings in threes of zero, load and zero: the load's, minus the mean of the zeros.
[[nodiscard]] inline Mass net_reading(const std::vector<Mass>& readings, std::size_t cycle) {
  return readings[3 * cycle + 1] - (readings[3 * cycle] + readings[3 * cycle + 2]) / 2;
}

}  // namespace borda
