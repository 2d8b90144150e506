#pragma once

#include <optional>
#include <vector>

#include "core/cycle.h"
#include "core/problem.h"
#include "daemon/evaluation/notes.h"
#include "daemon/evaluation/run_record.h"
#include "daemon/input/scheme.h"

namespace borda {

/// A stored run lacks some of its cycles.
class IncompleteRun : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// What is known of a comparison beside its observation.
struct ComparisonDetail {
  std::optional<Scatter> scatter;  ///< Of its own readings.
  int cycles = 0;
  std::optional<Climate> climate;  ///< The mean, with the certificates' corrections.
};

/// Fills in each observation of `problem`: its difference with the repeatability, its air and its
/// positions. Typed-in and measured readings take the same path. `record` may be null if nothing is
/// to be measured. Throws IncompleteRun.
///
/// The repeatability is the comparison's `u`, or else the comparator's `within_sd`, or else it
/// follows from the scatter of the readings.
[[nodiscard]] std::vector<ComparisonDetail> fill_observations(const Scheme& scheme,
                                                              const RunRecord* record,
                                                              Problem& problem, Notes& notes);

}  // namespace borda
