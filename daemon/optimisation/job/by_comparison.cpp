#include <fmt/format.h>

#include <algorithm>

#include "daemon/optimisation/job/job_choices.h"

namespace borda {
namespace {

JobComparison against_standards(const JobRequest& request, WeightIndex weight) {
  const Weight& own = request.lab.weights[weight];
  // For a pound or a newton. Over this much, a scale that is 10 ppm off costs 10⁻⁹ of the mass.
  const Mass slack = 1e-4 * own.nominal;
  std::optional<Load> standards = sum_of(request.standards, own.nominal, {}, request.lab);
  const Load load{{weight}};
  if (!standards || best_comparator(request, *standards, load) == nullptr)
    standards = sum_of(request.standards, own.nominal, slack, request.lab);
  if (!standards) {
    throw Uncalibrated(
        weight, fmt::format("no standards add up to the {} of '{}'", nominal_text(own), own.id),
        "Add one to 'standards', or write 'by: subdivision'");
  }
  const ComparatorSpec* comparator = best_comparator(request, *standards, load);
  if (comparator == nullptr) throw no_comparator_for(weight, *standards, request.lab);
  return {"", comparator, *standards, load};
}

bool can_be_weighed(const JobRequest& request, WeightIndex weight) {
  try {
    against_standards(request, weight);
    return true;
  } catch (const Uncalibrated&) {
    return false;
  }
}

/// A check weight shows what the comparisons are worth near its own load.
std::vector<WeightIndex> useful_checks(const JobRequest& request) {
  const auto nominal = [&request](WeightIndex one) { return request.lab.weights[one].nominal; };
  const Mass least = nominal(std::ranges::min(request.weights, {}, nominal));
  const Mass most = nominal(std::ranges::max(request.weights, {}, nominal));
  std::vector<WeightIndex> checks = request.checks;
  std::erase_if(checks, [&](WeightIndex one) {
    return nominal(one) < least / 2 || nominal(one) > 2 * most || !can_be_weighed(request, one);
  });
  return checks;
}

}  // namespace

std::vector<JobComparison> by_comparison(const JobRequest& request) {
  const Lab& lab = request.lab;
  std::vector<WeightIndex> all = request.weights;
  std::ranges::copy(useful_checks(request), std::back_inserter(all));
  sort_by_nominal(all, lab);

  std::vector<const ComparatorSpec*> order;
  std::map<const ComparatorSpec*, std::vector<JobComparison>> comparisons;
  std::map<const ComparatorSpec*, std::vector<WeightIndex>> weighed;
  for (const WeightIndex weight : all) {
    const JobComparison one = against_standards(request, weight);
    if (!comparisons.contains(one.comparator)) order.push_back(one.comparator);
    comparisons[one.comparator].push_back(one);
    weighed[one.comparator].push_back(weight);
    // A check against a weight of its size closes a loop, so that a wrong comparison leaves a
    // residual.
    const auto equal = std::ranges::find_if(request.weights, [&](WeightIndex other) {
      return same_nominal(lab.weights[other].nominal, lab.weights[weight].nominal);
    });
    if (std::ranges::count(request.checks, weight) > 0 && equal != request.weights.end())
      comparisons[one.comparator].push_back({"", one.comparator, one.b, {{*equal}}});
  }
  std::vector<JobComparison> planned;
  for (const ComparatorSpec* comparator : order) {
    for (JobComparison& one : comparisons[comparator]) {
      one.part = name_of_range(weighed[comparator], lab);
      planned.push_back(std::move(one));
    }
  }
  return planned;
}

}  // namespace borda
