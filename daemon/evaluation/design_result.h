#pragma once

#include "core/judgement.h"
#include "daemon/evaluation/comparison_data.h"

namespace borda {

struct Result;

/// What only `method: design` has. Its indices are those of `problem`.
struct DesignResult {
  Problem problem;
  std::vector<ComparisonDetail> details;
  Solution solution;
  Judgement judgement;
};

/// Completes a result that has its scheme and any run. `parts` holds the result of each stored run
/// that the scheme names, by its number.
void evaluate_design(Result& result, const std::map<RunId, Result>& parts, Notes& notes);

}  // namespace borda
