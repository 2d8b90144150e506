#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/judgement.h"
#include "core/solve.h"
#include "daemon/evaluation/comparison_data.h"
#include "daemon/evaluation/run_record.h"
#include "daemon/input/scheme.h"

namespace borda {

/// All that a report can say.
struct Result {
  Scheme scheme;
  std::optional<RunRecord> run;
  Problem problem;
  std::vector<ComparisonDetail> details;
  Solution solution;
  Judgement judgement;
  std::vector<std::string> failures;  ///< One sentence for each quality check that failed.
  std::vector<std::string> notes;

  [[nodiscard]] bool passed() const { return failures.empty(); }
  [[nodiscard]] bool simulated() const { return run && run->simulated; }
};

/// A result is a pure function of the scheme and, where something was measured, the run's record.
/// Throws IncompleteRun, and whatever `solve` throws.
[[nodiscard]] Result evaluate(Scheme scheme, std::optional<RunRecord> run = std::nullopt);

/// Evaluates a stored run from its snapshot and journal. Also throws StorageError.
[[nodiscard]] Result evaluate_stored(Store& store, const RunInfo& run);

}  // namespace borda
