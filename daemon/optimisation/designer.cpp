#include "daemon/optimisation/designer.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "core/design.h"
#include "daemon/evaluation/assumptions.h"
#include "daemon/optimisation/candidates.h"
#include "daemon/plan/plan.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

using Rows = std::span<const std::size_t>;

std::vector<std::size_t> all_rows(std::size_t count) {
  std::vector<std::size_t> rows(count);
  std::iota(rows.begin(), rows.end(), std::size_t{0});
  return rows;
}

class Designer {
 public:
  Designer(const Scheme& scheme, const DesignRequest& request)
      : own_(scheme.comparisons), scheme_(scheme), request_(request) {
    std::optional<int> most = request.most_weights;
    if (scheme.comparator && scheme.comparator->most_weights)
      most = std::min(most.value_or(1000), *scheme.comparator->most_weights);
    scheme_.procedure.loading.reset();
    scheme_.target.reset();
    answer_.feasible = feasible_comparisons(scheme, most);
    if (request.allows) std::erase_if(answer_.feasible, std::not_fn(request.allows));
    scheme_.comparisons = answer_.feasible;
    require_determinable(scheme_, answer_.feasible);
    const auto uncertainties = own_uncertainties(scheme_, answer_.feasible);
    if (uncertainties) answer_.best_u = std::ranges::min(*uncertainties);
    space_ = space_of(scheme_, answer_.feasible, uncertainties, answer_.best_u, request.relative);
    if (request.checked || request.most_loadings)
      space_.shortfall = [this](Rows chosen) { return shortfall_of(chosen); };
  }

  DesignAnswer answer() && {
    if (request_.comparisons) {
      search(*request_.comparisons);
    } else {
      fit_into(*request_.time);
    }
    if (!own_.empty()) add_other("this scheme's", own_);
    add_rivals();
    return std::move(answer_);
  }

 private:
  [[nodiscard]] std::vector<Comparison> comparisons_of(Rows chosen) const {
    std::vector<Comparison> comparisons;
    for (const std::size_t index : chosen) comparisons.push_back(answer_.feasible[index]);
    return comparisons;
  }

  /// The fullness of the emptiest loading shows the search the way to one fewer.
  double shortfall_of(Rows chosen) const {
    double shortfall = request_.checked ? unchecked_in(scheme_, comparisons_of(chosen)) : 0;
    if (!request_.most_loadings) return shortfall;
    std::vector<std::size_t> rows(chosen.begin(), chosen.end());
    std::ranges::sort(rows);
    const std::vector<std::size_t> sizes = rough_loadings(scheme_, rows);
    const auto excess = std::ssize(sizes) - *request_.most_loadings;
    if (excess > 0)
      shortfall += static_cast<double>(excess) +
                   static_cast<double>(std::ranges::min(sizes)) / static_cast<double>(rows.size());
    return shortfall;
  }

  [[nodiscard]] Scheme with(const std::vector<Comparison>& comparisons) const {
    Scheme scheme = scheme_;
    scheme.comparisons = comparisons;
    return scheme;
  }

  [[nodiscard]] std::optional<RatedDesign> rated(std::string name,
                                                 const std::vector<Comparison>& comparisons) const {
    const std::vector<std::size_t> rows = all_rows(comparisons.size());
    const auto criterion =
        criterion_of(space_of(scheme_, comparisons, own_uncertainties(scheme_, comparisons),
                              answer_.best_u, request_.relative),
                     rows);
    if (!criterion) return std::nullopt;
    RatedDesign design{
        std::move(name), comparisons, *criterion, {}, unchecked_in(scheme_, comparisons)};
    if (scheme_.exchanger)
      design.loadings = static_cast<int>(work_out_loadings(with(comparisons)).size());
    return design;
  }

  [[nodiscard]] Duration duration_of(const std::vector<Comparison>& comparisons) const {
    Workload workload;
    for (const Stage& stage : make_plan(with(comparisons)).stages) workload.add(stage);
    return workload.duration(assumed_pace(scheme_));
  }

  void search(int count) {
    const std::optional<FoundDesign> found =
        find_design(space_, static_cast<std::size_t>(count), request_.effort);
    if (!found) {
      throw NoDesign(
          fmt::format("no design of {} was found that determines every weight{}. Allow more{}.",
                      count_of(static_cast<std::size_t>(count), "comparison"),
                      space_.shortfall ? " and is as asked" : "",
                      request_.most_loadings ? " of them, or more loadings" : ""));
    }
    const std::vector<Comparison> comparisons = comparisons_of(found->chosen);
    answer_.best = rated("found", comparisons).value();
    answer_.bound = found->bound;
    // The search counts loadings roughly, and may have ignored a design that needs no more.
    answer_.exact = found->exact && !request_.most_loadings;
    if (found->exact && !answer_.exact) answer_.bound = unconstrained_bound(count);
    if (scheme_.comparator) answer_.duration = duration_of(comparisons);
  }

  [[nodiscard]] double unconstrained_bound(int count) const {
    DesignSpace free = space_;
    free.shortfall = {};
    return find_design(free, static_cast<std::size_t>(count)).value().bound;
  }

  /// Loadings take time too, so the first guess may be too many.
  void fit_into(Duration time) {
    const Comparison& any = answer_.feasible.front();
    const Duration each = duration_of({any, any}) - duration_of({any});
    for (auto count = std::min<std::int64_t>(1 + (time - duration_of({any})) / each, 500);;) {
      if (count < 1)
        throw NoDesign(
            fmt::format("too few comparisons fit into {}. Allow more time, or take fewer cycles.",
                        format_duration(time)));
      search(static_cast<int>(count));
      if (*answer_.duration <= time) return;
      count -= std::max<std::int64_t>((*answer_.duration - time) / each, 1);
    }
  }

  void add_other(const std::string& name, std::vector<Comparison> comparisons) {
    for (Comparison& one : comparisons) one = comparison_of(scheme_, one.a, one.b);
    if (auto design = rated(name, comparisons)) answer_.others.push_back(std::move(*design));
  }

  void add_rivals() {
    const std::vector<WeightIndex> weights = design_weights(scheme_);
    std::vector<Mass> nominals;
    for (const WeightIndex index : weights) nominals.push_back(scheme_.lab.weights[index].nominal);
    for (const NamedDesign& design : request_.rivals) {
      if (!design.fits(nominals)) continue;
      std::vector<Comparison> comparisons;
      for (const std::vector<int>& signs : design.rows) {
        Comparison& one = comparisons.emplace_back();
        for (std::size_t i = 0; i < signs.size(); ++i) {
          if (signs[i] != 0) (signs[i] > 0 ? one.a : one.b).weights.push_back(weights[i]);
        }
      }
      add_other(design.name, comparisons);
    }
  }

  std::vector<Comparison> own_;
  Scheme scheme_;  ///< With every feasible comparison.
  const DesignRequest& request_;
  DesignSpace space_;
  DesignAnswer answer_;
};

}  // namespace

DesignAnswer choose_design(const Scheme& scheme, const DesignRequest& request) {
  return Designer(scheme, request).answer();
}

}  // namespace borda
