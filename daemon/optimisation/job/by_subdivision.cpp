#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "daemon/optimisation/job/decade_design.h"
#include "daemon/optimisation/job/job_choices.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

/// Works outwards from the standards. Each decade rests on what is known by then.
class Scale {
 public:
  explicit Scale(const JobRequest& request)
      : request_(request),
        lab_(request.lab),
        known_(request.standards.begin(), request.standards.end()) {
    for (const auto* list : {&request.standards, &request.weights, &request.checks})
      std::ranges::copy(*list, std::back_inserter(all_));
    sort_by_nominal(all_, lab_);
    for (const WeightIndex weight : request.weights) open_.insert(decade_of(weight));
  }

  std::vector<JobComparison> plan() && {
    while (!open_.empty()) {
      const auto done =
          std::ranges::find_if(open_, [this](int decade) { return add_decade(decade); });
      if (done != open_.end()) {
        open_.erase(done);
      } else if (!drop_odd_checks()) {
        throw refusal();
      }
    }
    return std::move(planned_);
  }

 private:
  [[nodiscard]] Mass nominal(WeightIndex weight) const { return lab_.weights[weight].nominal; }
  /// 0 from 1 mg to below 10 mg.
  [[nodiscard]] int decade_of(WeightIndex weight) const {
    return static_cast<int>(std::floor(std::log10(nominal(weight).in(units::mg)) + 1e-9));
  }
  [[nodiscard]] static Mass unit_of(int decade) { return std::pow(10.0, decade) * units::mg; }
  template <class Condition>
  [[nodiscard]] std::vector<WeightIndex> those(const std::vector<WeightIndex>& weights,
                                               Condition condition) const {
    std::vector<WeightIndex> found;
    std::ranges::copy_if(weights, std::back_inserter(found), condition);
    return found;
  }
  [[nodiscard]] std::vector<WeightIndex> members_of(const std::vector<WeightIndex>& weights,
                                                    int decade) const {
    return those(weights, [&](WeightIndex one) { return decade_of(one) == decade; });
  }

  /// The lightest known weight above a decade, and any check of its size that no other decade has.
  /// Of equals it takes a standard, and a check only where there is no other.
  [[nodiscard]] std::vector<WeightIndex> links_above(int decade) const {
    const auto known = those(
        all_, [&](WeightIndex one) { return decade_of(one) > decade && known_.contains(one); });
    if (known.empty()) return {};
    const WeightIndex link =
        std::ranges::min(known, {}, [this](WeightIndex one) { return nominal(one); });
    auto links = those(request_.checks, [&](WeightIndex one) {
      return same_nominal(nominal(one), nominal(link)) && !known_.contains(one) &&
             !open_.contains(decade_of(one));
    });
    links.insert(links.begin(), link);
    return links;
  }

  /// Sums of lighter weights that may make up what a decade lacks, as 50, 20, 20 and 10 g make a
  /// second 100 g. The first choice is none.
  [[nodiscard]] std::vector<Load> sums_below(int decade,
                                             const std::vector<WeightIndex>& members) const {
    const auto lighter = those(all_, [&](WeightIndex one) { return decade_of(one) < decade; });
    const auto known = those(lighter, [this](WeightIndex one) { return known_.contains(one); });
    std::vector<Mass> sizes{nominal(members.back()), unit_of(decade)};
    if (const auto links = links_above(decade); !links.empty())
      sizes.push_back(nominal(links.front()) -
                      nominal_of({members_of(request_.weights, decade)}, lab_.weights));
    std::vector<Load> sums(1);
    for (const Mass size : sizes) {
      for (const std::vector<WeightIndex>* pool : {&known, &lighter}) {
        const std::optional<Load> sum =
            size > Mass{} ? sum_of(*pool, size, {}, lab_) : std::nullopt;
        if (sum && std::ranges::count(sums, sum->weights, &Load::weights) == 0)
          sums.push_back(*sum);
      }
    }
    return sums;
  }

  [[nodiscard]] DecadePiece piece_of(const Load& load) const {
    return {load, std::ranges::all_of(load.weights,
                                      [this](WeightIndex one) { return known_.contains(one); })};
  }

  bool add_decade(int decade) {
    const std::vector<WeightIndex> members = members_of(all_, decade);
    std::vector<WeightIndex> singles = links_above(decade);
    std::ranges::copy(members, std::back_inserter(singles));
    for (const Load& sum : sums_below(decade, members)) {
      std::vector<DecadePiece> pieces;
      for (const WeightIndex one : singles) pieces.push_back(piece_of({{one}}));
      if (!sum.weights.empty()) pieces.push_back(piece_of(sum));
      const auto comparisons = design_decade(request_, pieces);
      if (!comparisons) continue;
      const std::string name = name_of_range(members_of(request_.weights, decade), lab_);
      for (JobComparison one : *comparisons) {
        one.part = name;
        planned_.push_back(std::move(one));
      }
      known_.insert(singles.begin(), singles.end());
      return true;
    }
    return false;
  }

  /// A check whose size no weight of the job has, such as 125 g, may fit into no comparison.
  bool drop_odd_checks() {
    const auto is_odd = [this](WeightIndex check) {
      const auto is_alike = [&](WeightIndex one) {
        return same_nominal(nominal(one), nominal(check));
      };
      return std::ranges::count(request_.checks, check) > 0 && !known_.contains(check) &&
             !same_nominal(nominal(check), unit_of(decade_of(check))) &&
             std::ranges::none_of(request_.weights, is_alike);
    };
    return std::erase_if(all_, is_odd) > 0;
  }

  /// In decades. There is always a standard.
  [[nodiscard]] int distance_to_known(int decade) const {
    const auto distance = [&](WeightIndex weight) { return std::abs(decade_of(weight) - decade); };
    return distance(std::ranges::min(known_, {}, distance));
  }

  /// Of the decade that is nearest to a known weight, since the others may only be waiting for it.
  [[nodiscard]] Uncalibrated refusal() const {
    const int decade =
        std::ranges::min(open_, {}, [this](int one) { return distance_to_known(one); });
    std::vector<WeightIndex> own = members_of(request_.weights, decade);
    sort_by_nominal(own, lab_);
    const Load heaviest{{own.front()}};
    if (best_comparator(request_, heaviest, heaviest) == nullptr)
      return no_comparator_for(own.front(), {}, lab_);
    const std::string remedy =
        distance_to_known(decade) > 1
            ? "Add the weights that lie between these and the standards, or a standard of their "
              "size"
            : fmt::format(
                  "Each weight needs other weights that add up to it, or that add up to a known "
                  "weight together with it. Usually one more weight of {} is missing, and it can "
                  "be one of the 'checks'",
                  nominal_text(lab_.weights[own.back()]));
    return {own.back(),
            fmt::format("no comparisons on these comparators tie {} to the standards",
                        list_of(ids_of({own}, lab_.weights))),
            remedy};
  }

  const JobRequest& request_;
  const Lab& lab_;
  std::vector<WeightIndex> all_;  ///< Heaviest first.
  std::set<WeightIndex> known_;
  std::set<int, std::greater<>> open_;  ///< The decades that are still to be planned.
  std::vector<JobComparison> planned_;
};

}  // namespace

std::vector<JobComparison> by_subdivision(const JobRequest& request) {
  return Scale(request).plan();
}

}  // namespace borda
