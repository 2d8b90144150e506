#pragma once

#include <cstddef>
#include <vector>

#include "daemon/model/scheme.h"

namespace borda {

/// One arrangement of the exchanger, and what is measured on it.
struct LoadingGroup {
  Loading loading;
  std::vector<std::size_t>
      comparisons;        ///< In the scheme's order. Of several that share readings, the first.
  bool in_place = false;  ///< The scheme says so; nobody is asked to load it.
};

/// Shares the comparisons that are to be measured among few loadings of the scheme's exchanger.
///
/// In one loading a weight is in one load only, stacked in one way, and the loads are within the
/// comparator's weighing range of each other. The scheme's own `loading` comes first and is left as
/// it is. The search is exhaustive for a usual decade; for a larger design it keeps the best that
/// it finds in a bounded number of tries. Each loading whose comparisons have repeats is
/// followed by its interchange. The result depends on nothing but the scheme.
[[nodiscard]] std::vector<LoadingGroup> work_out_loadings(const Scheme& scheme);

/// The same loads on other positions. Those that the comparisons link move on by one place in a
/// ring, which is the least that tells each position's error from each load's mass.
[[nodiscard]] Loading interchanged(const Scheme& scheme, const LoadingGroup& group);

/// Quickly and roughly, for a search that asks often: how many of these comparisons each loading
/// takes, if each comparison goes into the first that has room.
[[nodiscard]] std::vector<std::size_t> rough_loadings(const Scheme& scheme,
                                                      std::vector<std::size_t> comparisons);

/// The position of a load in a loading, or 0.
[[nodiscard]] int position_of(const Load& load, const Loading& loading);

}  // namespace borda
