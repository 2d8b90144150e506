#include "daemon/optimisation/job/job_choices.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/corrections.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

/// Of a comparison of three ABBA cycles, the least for class E1. Each scatters like one reading.
Mass usual_uncertainty(const ComparatorModel& model, Mass load) {
  constexpr int cycles = 3;
  const AcceptedProcess process = model.process_at(load);
  Mass u = process.within_sd_for(cycles).value_or(process.reading_sd.value_or(model.resolution) /
                                                  std::sqrt(cycles));
  for (const Mass more :
       {resolution_u(model), model.eccentricity.u, model.linearity.u, process.placement_sd})
    u = hypot(u, more);
  return u;
}

Mass certified_u(const Weight& weight) {
  if (!weight.has_value()) return weight.nominal;
  return hypot(weight.known()->u, weight.instability.u);
}

class SumSearch {
 public:
  /// The weights are sorted, heaviest first.
  SumSearch(std::vector<WeightIndex> weights, Mass slack, const Lab& lab)
      : weights_(std::move(weights)), slack_(slack), lab_(lab) {}

  /// Adds `pieces` weights, from the `first` on, that make up the `rest`.
  bool complete(Load& load, Mass rest, std::size_t first, int pieces) {
    if (pieces == 0) return abs(rest) <= slack_;
    for (std::size_t next = first; next < weights_.size() && --tries_left_ > 0; ++next) {
      const Mass nominal = lab_.weights[weights_[next]].nominal;
      if (pieces * nominal < rest - slack_) return false;
      if (nominal > rest + slack_ ||
          (next > first && nominal == lab_.weights[weights_[next - 1]].nominal))
        continue;
      load.weights.push_back(weights_[next]);
      if (complete(load, rest - nominal, next + 1, pieces - 1)) return true;
      load.weights.pop_back();
    }
    return false;
  }

 private:
  std::vector<WeightIndex> weights_;
  Mass slack_;
  const Lab& lab_;
  int tries_left_ = 1'000'000;
};

}  // namespace

bool can_compare(const ComparatorSpec& comparator, const Load& a, const Load& b, const Lab& lab) {
  const auto [lighter, heavier] =
      std::minmax({nominal_of(a, lab.weights), nominal_of(b, lab.weights)});
  const std::vector<AcceptedProcess>& processes = comparator.model.processes;
  constexpr double rounding = 1 + 1e-12;
  return heavier <= rounding * comparator.capacity.value_or(heavier) &&
         rounding * lighter >= comparator.least_load.value_or(lighter) &&
         heavier - lighter <= comparator.weighing_range.value_or(heavier) &&
         (processes.empty() || processes.back().covers(heavier)) &&
         std::max(std::ssize(a.weights), std::ssize(b.weights)) <=
             comparator.most_weights.value_or(1000);
}

const ComparatorSpec* best_comparator(const JobRequest& request, const Load& a, const Load& b) {
  std::vector<const ComparatorSpec*> able = request.comparators;
  std::erase_if(able,
                [&](const ComparatorSpec* one) { return !can_compare(*one, a, b, request.lab); });
  if (able.empty()) return nullptr;
  const Mass load = nominal_of(a, request.lab.weights);
  return std::ranges::min(able, {}, [load](const ComparatorSpec* one) {
    return std::pair(usual_uncertainty(one->model, load).in(units::mg), !one->exchanger);
  });
}

Uncalibrated no_comparator_for(WeightIndex weight, const Load& against, const Lab& lab) {
  const Weight& own = lab.weights[weight];
  return {weight,
          fmt::format("no comparator can weigh '{}' of {}{}", own.id, nominal_text(own),
                      against.weights.empty() ? "" : " against " + name_of(against, lab)),
          "Check each comparator's 'capacity', 'least_load', 'most_weights' and 'process', or take "
          "this weight off the list"};
}

std::optional<Load> sum_of(std::vector<WeightIndex> weights, Mass nominal, Mass slack,
                           const Lab& lab) {
  constexpr int most_pieces = 16;  // Three for each of five decades, and one more.
  std::ranges::stable_sort(weights, {},
                           [&lab](WeightIndex one) { return certified_u(lab.weights[one]); });
  sort_by_nominal(weights, lab);
  SumSearch search(std::move(weights), slack + 1e-12 * nominal, lab);
  for (int pieces = 1; pieces <= most_pieces; ++pieces) {
    if (Load load; search.complete(load, nominal, 0, pieces)) return load;
  }
  return std::nullopt;
}

std::string name_of_range(const std::vector<WeightIndex>& weights, const Lab& lab) {
  const auto [lightest, heaviest] = std::ranges::minmax(
      weights, {}, [&lab](WeightIndex one) { return lab.weights[one].nominal; });
  const std::string from = nominal_text(lab.weights[heaviest]);
  const std::string to = nominal_text(lab.weights[lightest]);
  return from == to ? from : from + " to " + to;
}

void sort_by_nominal(std::vector<WeightIndex>& weights, const Lab& lab) {
  std::ranges::stable_sort(weights, std::greater{},
                           [&lab](WeightIndex one) { return lab.weights[one].nominal; });
}

}  // namespace borda
