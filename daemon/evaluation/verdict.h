#pragma once

#include "daemon/evaluation/result.h"

/// From the statistics of a result to the findings that decide its verdict.
namespace borda {

/// Of cycles and comparisons that disagree with each other, and of references that disagree.
void add_fit_failures(const Scheme& scheme, const DesignResult& design, Findings& findings);

/// Of results that disagree with what was known of them.
void add_disagreements(Result& result);

/// The comparisons that the failures point to.
[[nodiscard]] std::vector<std::size_t> suspect_comparisons(const Result& result);

/// Whether no failure concerns this part. One that names no part or comparison concerns the parts
/// that hold its weights, or all.
[[nodiscard]] bool part_passed(const Result& result, std::size_t part);

}  // namespace borda
