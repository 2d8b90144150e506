#include "daemon/input/interchange_reader.h"

#include "daemon/model/legs.h"
#include "daemon/plan/loadings.h"

namespace borda {
namespace {

/// Those of one part and one comparator share their positions' errors.
void group_typed(Scheme& scheme) {
  std::map<std::pair<std::size_t, std::string>, std::size_t> groups;
  for (std::size_t row = 0; row < scheme.comparisons.size(); ++row) {
    Comparison& one = scheme.comparisons[row];
    if (one.to_measure() || one.stored_row || !one.positions) continue;
    const ComparatorSpec* comparator = scheme.comparator_of(one);
    const auto group =
        groups.try_emplace({one.part, comparator != nullptr ? comparator->name : ""}, row).first;
    one.interchange = {group->second, *one.positions};
  }
}

/// `run` is a copy of the scheme, or the scheme of one of its legs.
void add_repeats(const Scheme& run, Scheme& scheme, SchemeOrigins& origins) {
  for (const LoadingGroup& group : work_out_loadings(run)) {
    const Loading moved = interchanged(scheme, group);
    for (const std::size_t first : group.comparisons) {
      for (std::size_t row = first; row + 1 < first + scheme.comparisons[first].loads.size();
           ++row) {
        Comparison again = scheme.comparisons[row];
        const auto positions_in = [&](const Loading& loading) {
          return Positions{position_of(again.a, loading), position_of(again.b, loading)};
        };
        scheme.comparisons[row].interchange = {group.comparisons.front(),
                                               positions_in(group.loading)};
        again.interchange = {group.comparisons.front(), positions_in(moved), row};
        again.positions.reset();
        scheme.comparisons.push_back(std::move(again));
        origins.comparisons.push_back(origins.comparisons[row]);
      }
    }
  }
}

}  // namespace

void read_interchange(const Field& field, Scheme& scheme, SchemeOrigins& origins) {
  if (!field.flag().value_or(false) || field.diagnostics().error_count() > 0) return;
  group_typed(scheme);
  if (!scheme.has_work()) {
    if (std::ranges::any_of(scheme.comparisons,
                            [](const Comparison& one) { return one.interchange.has_value(); }))
      return;
    field.error(
        "no comparison says on which positions it was weighed",
        "Give each its 'positions', with every load on two of them, or remove 'interchange'");
    return;
  }
  std::vector<Scheme> runs = runs_of(scheme);
  std::erase_if(runs, [](const Scheme& run) { return !run.exchanger; });
  if (runs.empty()) field.error("'interchange' needs an exchanger", "Name one, or remove it");
  for (const Scheme& run : runs) {
    if (run.comparator) add_repeats(run, scheme, origins);
  }
}

}  // namespace borda
