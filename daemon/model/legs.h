#pragma once

#include <set>

#include "daemon/model/scheme.h"

/// From the scheme of a job to those of its runs, and to that of a result which lacks some rows.
namespace borda {

/// The comparisons that a leg measures.
[[nodiscard]] std::set<std::size_t> rows_of_leg(const Scheme& job, std::size_t leg);

/// Every weight that these comparisons put on a pan.
[[nodiscard]] std::set<WeightIndex> weights_in(const Scheme& scheme,
                                               const std::set<std::size_t>& rows);

/// An ordinary scheme that measures one leg. It keeps the other comparisons, marked as `elsewhere`,
/// so that a comparison has one number in every log, journal and report of its job.
[[nodiscard]] Scheme scheme_of_leg(const Scheme& job, std::size_t leg);

/// The scheme of each leg, or else the scheme itself.
[[nodiscard]] std::vector<Scheme> runs_of(const Scheme& scheme);

/// Removes comparisons, and with them each part, weight and combination that is then in none.
void leave_out(Scheme& scheme, const std::set<std::size_t>& rows);

}  // namespace borda
