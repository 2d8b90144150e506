#pragma once

#include <map>
#include <optional>
#include <string>

#include "daemon/store/store.h"

namespace borda {

/// What the other runs on a run's comparator have left, and found.
struct Precedents {
  /// What the latest of them last found on each position of the exchanger, if it did so after this
  /// run was created and after this run's last reading.
  std::map<int, std::string> loads;
  /// The median temperature and pressure at the start of the latest nine that passed.
  ClimateValues usual_air;
};

/// A comparator is the same if it gave the same serial number, or if its port is the same however
/// that is spelt. Throws StorageError.
[[nodiscard]] Precedents precedents_of(Store& store, const RunInfo& run,
                                       const std::string& serial_number);

/// A run's `comparator_port`, in the one form that all its spellings have.
[[nodiscard]] std::string canonical_port(const std::string& port);

}  // namespace borda
