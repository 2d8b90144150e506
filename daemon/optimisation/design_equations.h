#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "core/linear_algebra.h"
#include "daemon/model/scheme.h"

/// What some comparisons can determine and check of the weights that have a role in a scheme.
namespace borda {

/// No design meets what is asked. The message says why, and what to change.
class NoDesign : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A column for each weight of the design, and the restraints after the comparisons.
[[nodiscard]] linear::Matrix design_equations(const Scheme& scheme,
                                              const std::vector<Comparison>& comparisons);

/// How many of them could be wrong without leaving a residual.
[[nodiscard]] int unchecked_in(const Scheme& scheme, const std::vector<Comparison>& comparisons);

/// The ids of the weights that they leave undetermined.
[[nodiscard]] std::vector<std::string> undetermined_by(const Scheme& scheme,
                                                       const std::vector<Comparison>& comparisons);

/// Throws NoDesign unless there are references and unknowns, and all of those are determined.
void require_determinable(const Scheme& scheme, const std::vector<Comparison>& comparisons);

}  // namespace borda
