#include "daemon/input/leg_reader.h"

#include <fmt/format.h>

#include <algorithm>

#include "daemon/input/setup_reader.h"
#include "daemon/model/legs.h"

namespace borda {
namespace {

/// A row for each leg: its part, and its comparator's name.
constexpr const char* order_of_legs = "runs";

struct LegDraft {
  std::vector<std::string> key;  ///< Its row in that choice.
  std::set<std::size_t> rows;
  std::set<WeightIndex> weights;

  [[nodiscard]] const std::string& comparator() const { return key[1]; }
  [[nodiscard]] bool excludes(const LegDraft& other) const {
    return comparator() == other.comparator() ||
           std::ranges::find_first_of(weights, other.weights) != weights.end();
  }
};

std::vector<LegDraft> leg_drafts_of(const Scheme& scheme) {
  std::vector<LegDraft> drafts;
  for (std::size_t row = 0; row < scheme.comparisons.size(); ++row) {
    const Comparison& one = scheme.comparisons[row];
    if (!one.to_measure()) continue;
    const ComparatorSpec* comparator = scheme.comparator_of(one);
    const std::vector key{std::to_string(one.part), comparator != nullptr ? comparator->name : ""};
    auto own = std::ranges::find(drafts, key, &LegDraft::key);
    if (own == drafts.end()) own = drafts.insert(own, {key});
    own->rows.insert(row);
  }
  for (LegDraft& draft : drafts) draft.weights = weights_in(scheme, draft.rows);
  return drafts;
}

/// In rounds, each of which takes the next leg of every comparator whose weights are free. In the
/// scheme's own order, each decade of a scale would wait for the one above it.
Choice side_by_side(std::vector<LegDraft> waiting) {
  Choice order;
  while (!waiting.empty()) {
    std::vector<LegDraft> round;
    std::vector<LegDraft> later;
    for (const LegDraft& one : waiting) {
      const bool is_free =
          std::ranges::count(later, one.comparator(), &LegDraft::comparator) == 0 &&
          std::ranges::none_of(round,
                               [&one](const LegDraft& other) { return one.excludes(other); });
      (is_free ? round : later).push_back(one);
    }
    for (const LegDraft& one : round) order.push_back(one.key);
    waiting = std::move(later);
  }
  return order;
}

/// `is_first` says whether no earlier leg is on its comparator.
void adapt_procedure(const Scheme& scheme, bool is_first, Setup& setup) {
  Procedure& procedure = setup.procedure;
  const bool is_own =
      scheme.comparator && setup.comparator && scheme.comparator->name == setup.comparator->name;
  if (!is_first || !is_own) procedure.loading.reset();
  if (!is_first) procedure.start_delay = setup.exchanger ? procedure.reload_delay : Wait{};
}

}  // namespace

bool needs_legs(const Scheme& scheme, const Sources& sources, bool all_rows) {
  // Before there were jobs, a simulation weighed everything on the scheme's own comparator.
  if (sources.is_stored()) return sources.snapshot().choices.contains(order_of_legs);
  return scheme.traits().has_design &&
         std::ranges::any_of(scheme.comparisons, [&](const Comparison& one) {
           return (all_rows || one.to_measure()) && one.comparator &&
                  (!scheme.comparator || one.comparator->name != scheme.comparator->name);
         });
}

void read_legs(const Mapping& keys, Sources& sources, Scheme& scheme) {
  std::vector<LegDraft> drafts = leg_drafts_of(scheme);
  const Choice& order = sources.choice(order_of_legs, [&drafts] { return side_by_side(drafts); });
  std::ranges::stable_sort(
      drafts, {}, [&order](const LegDraft& one) { return std::ranges::find(order, one.key); });

  scheme.stations.clear();
  for (std::size_t index = 0; index < drafts.size(); ++index) {
    const Comparison& first = scheme.comparisons[*drafts[index].rows.begin()];
    Leg leg{read_setup(keys, scheme.comparator_of(first), scheme), first.part};
    bool is_first = true;
    for (std::size_t earlier = 0; earlier < index; ++earlier) {
      if (drafts[index].excludes(drafts[earlier])) leg.after.push_back(earlier);
      is_first = is_first && drafts[earlier].comparator() != drafts[index].comparator();
    }
    adapt_procedure(scheme, is_first, leg.setup);
    for (const StationSpec& station : leg.setup.stations) {
      if (std::ranges::count(scheme.stations, station.name, &StationSpec::name) == 0)
        scheme.stations.push_back(station);
    }
    for (const std::size_t row : drafts[index].rows) scheme.comparisons[row].leg = index;
    scheme.legs.push_back(std::move(leg));
  }
  const auto has_named_one = [&scheme](const Leg& leg) {
    return leg.setup.exchanger && leg.setup.exchanger->name == scheme.exchanger->name;
  };
  if (scheme.exchanger && std::ranges::none_of(scheme.legs, has_named_one)) {
    keys["exchanger"].objection(
        fmt::format("'{}' serves none of the comparators that measure", scheme.exchanger->name),
        "Remove it, or name it under its comparator's 'exchanger' in the lab file");
  }
}

}  // namespace borda
