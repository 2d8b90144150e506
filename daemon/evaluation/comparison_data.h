#pragma once

#include <optional>
#include <vector>

#include "core/course.h"
#include "daemon/evaluation/assumptions.h"
#include "daemon/evaluation/run_record.h"

namespace borda {

struct Result;

/// What is known of a comparison beside its observation.
struct ComparisonDetail {
  std::optional<Scatter> scatter;  ///< Of its own readings.
  std::optional<Course> course;
  int cycles = 0;
  std::optional<Climate> climate;  ///< The mean, with the certificates' corrections.
  std::vector<Series> readings;    ///< As indicated. Only with the first that shares them.
};

/// Fills in each observation of `problem`, but for those of stored runs: its difference with the
/// repeatability, its air and its positions. Typed-in and measured readings take the same path.
/// `measured` has the runs. Throws IncompleteRun.
[[nodiscard]] std::vector<ComparisonDetail> fill_observations(const Scheme& scheme,
                                                              const Result& measured,
                                                              Problem& problem, Findings& findings);

}  // namespace borda
