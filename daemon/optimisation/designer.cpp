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

/// A column for each weight of the design, and the restraints after the comparisons.
linear::Matrix equations_of(const Scheme& scheme, const std::vector<Comparison>& comparisons,
                            Rows chosen) {
  const std::vector<WeightIndex> weights = design_weights(scheme);
  linear::Matrix matrix(chosen.size() + weights.size(), weights.size());
  for (std::size_t column = 0; column < weights.size(); ++column) {
    for (std::size_t row = 0; row < chosen.size(); ++row) {
      matrix(row, column) = int{comparisons[chosen[row]].a.holds(weights[column])} -
                            int{comparisons[chosen[row]].b.holds(weights[column])};
    }
    const bool is_lagrange = scheme.solving.estimator == Estimator::lagrange;
    if (scheme.roles.at(weights[column]) == Role::reference)
      matrix(chosen.size() + (is_lagrange ? 0 : column), column) = 1;
  }
  return matrix;
}

int unchecked_among(const Scheme& scheme, const std::vector<Comparison>& comparisons, Rows chosen) {
  const linear::Factorised design(equations_of(scheme, comparisons, chosen));
  int count = 0;
  for (std::size_t row = 0; row < chosen.size(); ++row) count += design.checks(row) ? 0 : 1;
  return count;
}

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
    require_determinable();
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
  void require_determinable() const {
    const std::vector<WeightIndex> weights = design_weights(scheme_);
    const auto is_sought = [&](WeightIndex index) {
      return scheme_.roles.at(index) != Role::reference;
    };
    if (std::ranges::none_of(weights, is_sought) || std::ranges::all_of(weights, is_sought)) {
      throw NoDesign("a design needs weights under both 'references' and 'unknowns'.");
    }
    // The normal equations have the same null space, and are small.
    const linear::Matrix rows =
        equations_of(scheme_, answer_.feasible, all_rows(answer_.feasible.size()));
    linear::Matrix normal(weights.size(), weights.size());
    for (std::size_t i = 0; i < weights.size(); ++i) {
      for (std::size_t j = 0; j < weights.size(); ++j) {
        for (std::size_t row = 0; row < rows.rows(); ++row)
          normal(i, j) += rows(row, i) * rows(row, j);
      }
    }
    const linear::Factorised factorised(normal);
    std::vector<std::string> open;
    for (std::size_t column = 0; column < weights.size(); ++column) {
      if (!factorised.determines({{column, 1}}))
        open.push_back(scheme_.lab.weights[weights[column]].id);
    }
    if (!open.empty())
      throw NoDesign(
          fmt::format("no possible comparisons determine {}. Add a weight that completes a sum, or "
                      "allow more in a load.",
                      list_of(open)));
  }

  /// The fullness of the emptiest loading shows the search the way to one fewer.
  double shortfall_of(Rows chosen) const {
    double shortfall = request_.checked ? unchecked_among(scheme_, answer_.feasible, chosen) : 0;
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
        std::move(name), comparisons, *criterion, {}, unchecked_among(scheme_, comparisons, rows)};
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
    std::vector<Comparison> comparisons;
    for (const std::size_t index : found->chosen) comparisons.push_back(answer_.feasible[index]);
    answer_.best = rated("found", comparisons).value();
    answer_.bound = found->bound;
    // The search counts loadings roughly, and may have passed over a design that needs no more.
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
