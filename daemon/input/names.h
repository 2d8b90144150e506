#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "daemon/input/field.h"
#include "daemon/model/lab.h"

namespace borda {

/// What a scheme can call its weights: their ids, and the names of its combinations.
class WeightNames {
 public:
  /// Both must outlive this. Combinations that are added later count from then on.
  WeightNames(const Lab& lab, const std::vector<Combination>& combinations);

  [[nodiscard]] const Lab& lab() const { return lab_; }
  [[nodiscard]] std::optional<WeightIndex> weight(const Field& field) const;
  [[nodiscard]] std::optional<std::size_t> combination(std::string_view name) const;
  /// A list of different weights, in which a sum stands for its own. Nothing if it is absent or
  /// wrong.
  [[nodiscard]] std::optional<Load> load(const Field& field) const;

 private:
  const Lab& lab_;
  const std::vector<Combination>& combinations_;
  std::vector<std::string_view> ids_;
};

/// The place of a weight or instrument that a stored choice names. Only files that amend a run can
/// lack it, and are then refused at `field`.
template <class Entry>
std::size_t place_of_used(const std::string& name, const std::vector<Entry>& entries,
                          const std::string Entry::*member, const Field& field) {
  const auto found = std::ranges::find(entries, name, member);
  if (found != entries.end()) return static_cast<std::size_t>(found - entries.begin());
  throw InputError(field.where(), "the measurement has used '" + name + "', which these files lack",
                   "Put it back, under that name");
}

}  // namespace borda
