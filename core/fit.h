#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/error_model.h"

namespace borda {

/// How well the rows of a problem agree with each other, without solving it.
class Fit {
 public:
  explicit Fit(const Problem& problem);

  [[nodiscard]] const Design& design() const { return design_; }
  [[nodiscard]] const std::vector<ErrorInput>& inputs() const { return inputs_; }

  /// Under all errors, or under those whose source is `wanted`.
  [[nodiscard]] linear::Closure closure(const SourceFilter& wanted = {}) const;

 private:
  Design design_;
  linear::Factorised factorised_;
  std::vector<ErrorInput> inputs_;
  std::vector<double> observed_;
};

/// What these errors add to the mean of a closure's χ².
[[nodiscard]] double added_to_chi_squared(const linear::Closure& closure,
                                          std::span<const linear::SparseVector> errors);

/// The root mean square residual for each degree of freedom. `errors` are those of the closure.
[[nodiscard]] Mass residual_sd(const linear::Closure& closure,
                               std::span<const linear::SparseVector> errors);

/// The degrees of freedom with which a closure's errors are known: for the score of one row, or
/// without a `row` for χ². Nothing if they are known well. `inputs` may hold more than the
/// closure's, of which `wanted` picks.
[[nodiscard]] std::optional<double> dof_of_errors(const linear::Closure& closure,
                                                  std::span<const ErrorInput> inputs,
                                                  const SourceFilter& wanted,
                                                  std::optional<std::size_t> row);

/// A row's score against the scatter of the other rows, over the most that chance gives the worst
/// of `count` rows. Above 1 it stands out, whatever the size of that scatter. It takes two spare
/// rows.
/// Where the row is weighted by `own_scatter`, that may be what is known least well.
[[nodiscard]] double standing_out(const linear::Closure& closure, std::size_t row, double count,
                                  const std::optional<VarianceEstimate>& own_scatter = {});

/// Of the rows from `first` on, the one whose removal would mend most, and any others that the
/// design cannot tell from it. Empty if none of them is checked.
[[nodiscard]] std::vector<std::size_t> suspects_of(const linear::Closure& closure,
                                                   std::size_t first = 0);

}  // namespace borda
