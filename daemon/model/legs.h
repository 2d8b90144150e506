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

/// The comparisons that share their readings with this one, itself included.
[[nodiscard]] std::set<std::size_t> rows_of_weighing(const Scheme& scheme, std::size_t row);

/// Like that of a leg, for one weighing of any design that is to be measured again after all the
/// rest.
[[nodiscard]] Scheme scheme_of_repeat(const Scheme& whole, std::size_t row, int cycles);

/// The scheme of each leg, or else the scheme itself.
[[nodiscard]] std::vector<Scheme> runs_of(const Scheme& scheme);

/// Removes comparisons, and with them each part, weight and combination that is then in none.
void leave_out(Scheme& scheme, const std::set<std::size_t>& rows);

}  // namespace borda
