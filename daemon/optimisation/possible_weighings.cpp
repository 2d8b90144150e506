#include "daemon/optimisation/possible_weighings.h"

#include <algorithm>

#include "daemon/optimisation/candidates.h"
#include "daemon/optimisation/job/job_choices.h"
#include "daemon/plan/loadings.h"

namespace borda {
namespace {

/// Of each number of loads. It keeps the search for a whole set within seconds.
constexpr std::size_t most_possible = 1000;

std::vector<Comparison> possible_pairs(const Scheme& scheme, bool one_loading) {
  const std::optional<Loading>& given = scheme.procedure.loading;
  // Five pieces make up a decade's largest weight in every usual series: 5 + 2 + 1 + 1 + 1.
  const int most = one_loading && !given ? 1 : 5;
  std::vector<Comparison> pairs = feasible_comparisons(
      scheme,
      scheme.comparator ? std::min(most, scheme.comparator->most_weights.value_or(most)) : most);
  std::erase_if(pairs, [&](const Comparison& one) {
    return (scheme.comparator && !can_compare(*scheme.comparator, one.a, one.b, scheme.lab)) ||
           (one_loading && given &&
            (position_of(one.a, *given) == 0 || position_of(one.b, *given) == 0));
  });
  std::ranges::stable_sort(
      pairs, {}, [](const Comparison& one) { return one.a.weights.size() + one.b.weights.size(); });
  pairs.resize(std::min(pairs.size(), most_possible));
  return pairs;
}

/// Each once: those with a reference first, and then those of the fewest weights.
std::vector<Load> loads_among(const std::vector<Comparison>& pairs, const Scheme& scheme) {
  std::vector<Load> loads;
  for (const Comparison& pair : pairs) {
    for (const Load& load : pair.loads) {
      if (std::ranges::none_of(loads, [&](const Load& one) { return same_weights(one, load); }))
        loads.push_back(load);
    }
  }
  std::ranges::stable_sort(loads, {}, [&](const Load& load) {
    const auto is_reference = [&](WeightIndex one) {
      return scheme.roles.at(one) == Role::reference;
    };
    return std::pair(std::ranges::none_of(load.weights, is_reference), load.weights.size());
  });
  return loads;
}

/// Each group of loads with one more, which comes later among `loads`.
std::vector<std::vector<std::size_t>> grown(const std::vector<std::vector<std::size_t>>& groups,
                                            const std::vector<Load>& loads, const Lab& lab) {
  std::vector<std::vector<std::size_t>> larger;
  for (const std::vector<std::size_t>& group : groups) {
    for (std::size_t next = group.back() + 1; next < loads.size(); ++next) {
      const auto goes_with = [&](std::size_t other) {
        return same_nominal(nominal_of(loads[next], lab.weights),
                            nominal_of(loads[other], lab.weights)) &&
               !share_a_weight(loads[next], loads[other]);
      };
      if (std::ranges::all_of(group, goes_with)) larger.emplace_back(group).push_back(next);
    }
  }
  std::ranges::stable_sort(larger, {}, [&](const std::vector<std::size_t>& group) {
    std::size_t weights = 0;
    for (const std::size_t load : group) weights += loads[load].weights.size();
    return weights;
  });
  larger.resize(std::min(larger.size(), most_possible));
  return larger;
}

}  // namespace

std::vector<Comparison> possible_weighings(const Scheme& scheme, bool one_loading) {
  const std::vector<Load> loads = loads_among(possible_pairs(scheme, one_loading), scheme);
  // OIML R 111 allows a reference and five test weights in one cycle. By hand, four loads are as
  // many as a person keeps apart.
  const int most_loads = scheme.exchanger ? std::min(scheme.exchanger->positions, 6) : 4;
  std::vector<std::vector<std::size_t>> groups;
  for (std::size_t load = 0; load < loads.size(); ++load) groups.push_back({load});
  std::vector<Comparison> weighings;
  for (int size = 2; size <= most_loads; ++size) {
    groups = grown(groups, loads, scheme.lab);
    for (const std::vector<std::size_t>& group : groups) {
      Comparison& one = weighings.emplace_back(Comparison{loads[group[0]], loads[group[1]]});
      if (size > 2) one.cycle = {CycleKind::aba, group.size(), 2};
      for (const std::size_t load : group) one.loads.push_back(loads[load]);
    }
  }
  return weighings;
}

}  // namespace borda
