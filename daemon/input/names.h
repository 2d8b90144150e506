#pragma once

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

}  // namespace borda
