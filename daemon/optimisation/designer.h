#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/design_search.h"
#include "daemon/model/named_design.h"
#include "daemon/model/scheme.h"
#include "daemon/optimisation/design_equations.h"

namespace borda {

struct DesignRequest {
  std::optional<int> comparisons;
  std::optional<Duration> time;  ///< In place of that: as many as `borda plan` fits into it.
  bool relative = true;          ///< Each variance is divided by the square of its nominal share.
  bool checked = false;          ///< An error in any one comparison must leave a residual.
  std::optional<int> most_loadings;
  std::optional<int> most_weights;  ///< In one load.
  std::vector<NamedDesign> rivals;  ///< To be rated beside the best, where they fit.
  Effort effort = Effort::thorough;
  std::function<bool(const Comparison&)> allows;  ///< If it is empty, all are allowed.
};

/// The criterion is the sum of the variances that the comparisons give the unknown and check
/// weights, in units of the variance of the best comparison.
struct RatedDesign {
  std::string name;
  std::vector<Comparison> comparisons;
  double criterion = 0;
  std::optional<int> loadings;  ///< With an exchanger.
  int unchecked = 0;
};

struct DesignAnswer {
  std::vector<Comparison> feasible;
  std::optional<Mass> best_u;  ///< Of the best comparison. Without it, all count as equal.
  RatedDesign best;
  double bound = 0;
  bool exact = false;
  std::optional<Duration> duration;  ///< With a comparator.
  std::vector<RatedDesign> others;   ///< The scheme's own, and the rivals that fit.
};

/// For the weights that have a role in the scheme. Throws NoDesign.
[[nodiscard]] DesignAnswer choose_design(const Scheme& scheme, const DesignRequest& request);

}  // namespace borda
