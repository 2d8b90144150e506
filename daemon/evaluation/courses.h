#pragma once

#include <functional>

#include "daemon/evaluation/comparison_data.h"

/// What follows from the course of each comparison's cycles. Those of stored runs have been looked
/// at there.
namespace borda {

struct Result;

/// Where no other comparison would show a load that is still settling, and the scheme states no
/// `convection`, a trend in the cycles becomes an uncertainty.
void add_settling(const Scheme& scheme, std::span<const ComparisonDetail> details, Problem& problem,
                  Findings& findings);

/// Whether this change of a comparison's difference would matter to a result.
using ChangeMatters = std::function<bool(std::size_t row, Mass change)>;

/// A trend or a step is a failure if it matters, and otherwise a warning.
void test_courses(const Scheme& scheme, const Problem& problem,
                  std::span<const ComparisonDetail> details, const ChangeMatters& matters,
                  Findings& findings);

/// A failure if a delay that is `auto` has ended at its limit, and what remained of the drift
/// exceeds the standard uncertainty of a weight that was compared with that load or is in it.
void fail_if_unsettled(Result& result);

}  // namespace borda
