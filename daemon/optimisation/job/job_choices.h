#pragma once

#include "daemon/optimisation/job/job_request.h"

/// What both kinds of job must choose.
namespace borda {

/// Whether it can weigh these loads against each other.
[[nodiscard]] bool can_compare(const ComparatorSpec& comparator, const Load& a, const Load& b,
                               const Lab& lab);

/// Of those that can, the one that is expected to give the least uncertainty. Of equals, one with
/// an exchanger. Null if none can.
[[nodiscard]] const ComparatorSpec* best_comparator(const JobRequest& request, const Load& a,
                                                    const Load& b);

/// The error for a weight whose load no comparator takes.
[[nodiscard]] Uncalibrated no_comparator_for(WeightIndex weight, const Load& against,
                                             const Lab& lab);

/// The fewest of these weights that add up to `nominal` within `slack`. Of weights of one nominal
/// value, it takes those whose masses are known best.
[[nodiscard]] std::optional<Load> sum_of(std::vector<WeightIndex> weights, Mass nominal, Mass slack,
                                         const Lab& lab);

/// "500 g to 100 g", or "1 kg".
[[nodiscard]] std::string name_of_range(const std::vector<WeightIndex>& weights, const Lab& lab);

/// Heaviest first, and otherwise as they were.
void sort_by_nominal(std::vector<WeightIndex>& weights, const Lab& lab);

}  // namespace borda
