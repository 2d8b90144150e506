#include "daemon/plan/loadings.h"

#include <algorithm>
#include <optional>

namespace borda {
namespace {

bool same_load(const Load& a, const Load& b) {
  return same_weights(a, b) && a.rests_on == b.rests_on;
}

/// A loading in the making. Loads get their positions last, unless a comparison fixes them.
struct Draft {
  struct Member {
    const Load* load;
    int position;  ///< 0 while free.
  };
  std::vector<Member> members;
  std::vector<std::size_t> comparisons;
};

class Search {
 public:
  Search(const Scheme& scheme, std::vector<std::size_t> comparisons)
      : scheme_(scheme), order_(std::move(comparisons)) {
    // Loads of many weights exclude the most, so placing them first prunes the most.
    std::ranges::stable_sort(order_, std::greater{}, [&](std::size_t index) {
      return scheme.comparisons[index].a.weights.size() +
             scheme.comparisons[index].b.weights.size();
    });
  }

  std::vector<Draft> best(bool search = true) && {
    best_ = first_fit();
    // Our choice, which bounds the depth of the search.
    constexpr std::size_t most_searched = 200;
    if (search && order_.size() <= most_searched) place(0);
    return std::move(best_);
  }

 private:
  bool add(Draft& draft, const Load& load, int position) const {
    const auto range = scheme_.comparator->weighing_range;
    Draft::Member* present = nullptr;
    for (Draft::Member& member : draft.members) {
      if (same_load(*member.load, load)) {
        present = &member;
      } else if (share_a_weight(*member.load, load) ||
                 (position != 0 && member.position == position) ||
                 (range && abs(nominal_of(*member.load, scheme_.lab.weights) -
                               nominal_of(load, scheme_.lab.weights)) > *range)) {
        return false;
      }
    }
    if (present == nullptr) {
      draft.members.push_back({&load, position});
      return std::ssize(draft.members) <= scheme_.exchanger->positions;
    }
    if (present->position == 0) present->position = position;
    return position == 0 || present->position == position;
  }

  [[nodiscard]] std::optional<Draft> with(Draft draft, std::size_t index) const {
    const Comparison& comparison = scheme_.comparisons[index];
    const Positions fixed = comparison.positions.value_or(Positions{});
    for (std::size_t i = 0; i < comparison.loads.size(); ++i) {
      if (!add(draft, comparison.loads[i], i == 0 ? fixed.a : fixed.b)) return std::nullopt;
    }
    draft.comparisons.push_back(index);
    return draft;
  }

  [[nodiscard]] std::vector<Draft> first_fit() const {
    std::vector<Draft> drafts;
    for (const std::size_t index : order_) {
      for (std::size_t i = 0;; ++i) {
        const bool fresh = i == drafts.size();
        if (fresh) drafts.emplace_back();
        auto grown = with(drafts[i], index);
        if (grown) drafts[i] = std::move(*grown);
        if (grown || fresh) break;
      }
    }
    return drafts;
  }

  /// Branch and bound: each comparison joins each draft that can take it, or starts a new one.
  void place(std::size_t next) {
    if (drafts_.size() >= best_.size()) return;
    if (next == order_.size()) {
      best_ = drafts_;
      return;
    }
    const std::size_t existing = drafts_.size();
    for (std::size_t i = 0; i <= existing && tries_left_ > 0; ++i) {
      --tries_left_;
      if (i == existing) drafts_.emplace_back();
      if (auto grown = with(drafts_[i], order_[next])) {
        std::swap(drafts_[i], *grown);
        place(next + 1);
        std::swap(drafts_[i], *grown);
      }
    }
    drafts_.resize(existing);
  }

  const Scheme& scheme_;
  std::vector<std::size_t> order_;
  std::vector<Draft> drafts_;
  std::vector<Draft> best_;
  int tries_left_ = 300'000;
};

/// Loads stay where they were if they can, so the operator handles fewer weights.
Loading assign_positions(Draft draft, const Loading& before) {
  Loading loading;
  for (const Draft::Member& member : draft.members) {
    if (member.position != 0) loading[member.position] = *member.load;
  }
  for (Draft::Member& member : draft.members) {
    const int old = position_of(*member.load, before);
    if (member.position != 0 || old == 0 || loading.contains(old)) continue;
    loading[member.position = old] = *member.load;
  }
  int free = 1;
  for (const Draft::Member& member : draft.members) {
    while (loading.contains(free)) ++free;
    if (member.position == 0) loading[free] = *member.load;
  }
  return loading;
}

/// Takes the comparisons that the scheme's own loading serves out of `open`. That loading does not
/// say how its loads are stacked, so the first comparison of each load does.
LoadingGroup use_given_loading(const Scheme& scheme, std::vector<std::size_t>& open) {
  LoadingGroup group{.in_place = true};
  const Loading& given = *scheme.procedure.loading;
  std::vector<std::size_t> rest;
  for (const std::size_t index : open) {
    const Comparison& comparison = scheme.comparisons[index];
    const Positions found{position_of(comparison.a, given), position_of(comparison.b, given)};
    const auto fits = [&](const Load& load) {
      const int position = position_of(load, given);
      return position != 0 &&
             (!group.loading.contains(position) || same_load(group.loading[position], load));
    };
    if (!std::ranges::all_of(comparison.loads, fits) ||
        comparison.positions.value_or(found) != found) {
      rest.push_back(index);
      continue;
    }
    for (const Load& load : comparison.loads) group.loading.emplace(position_of(load, given), load);
    group.comparisons.push_back(index);
  }
  open = std::move(rest);
  return group;
}

}  // namespace

std::vector<std::size_t> rough_loadings(const Scheme& scheme,
                                        std::vector<std::size_t> comparisons) {
  std::vector<std::size_t> sizes;
  for (const Draft& draft : Search(scheme, std::move(comparisons)).best(false))
    sizes.push_back(draft.comparisons.size());
  return sizes;
}

int position_of(const Load& load, const Loading& loading) {
  for (const auto& [position, present] : loading) {
    if (same_weights(load, present)) return position;
  }
  return 0;
}

Loading interchanged(const Scheme& scheme, const LoadingGroup& group) {
  std::map<int, int> ring;  // Of each position, named by one of its positions.
  for (const auto& [position, load] : group.loading) ring[position] = position;
  for (const std::size_t index : group.comparisons) {
    const std::vector<Load>& loads = scheme.comparisons[index].loads;
    const int joined = ring.at(position_of(loads.front(), group.loading));
    for (const Load& load : loads) {
      const int own = ring.at(position_of(load, group.loading));
      for (auto& [position, name] : ring) name = name == own ? joined : name;
    }
  }
  std::map<int, std::vector<int>> rings;
  for (const auto& [position, name] : ring) rings[name].push_back(position);
  Loading moved;
  for (const auto& [name, positions] : rings) {
    for (std::size_t i = 0; i < positions.size(); ++i)
      moved[positions[(i + 1) % positions.size()]] = group.loading.at(positions[i]);
  }
  return moved;
}

std::vector<LoadingGroup> work_out_loadings(const Scheme& scheme) {
  std::map<std::size_t, std::size_t> repeat_of;
  std::vector<std::size_t> open;
  for (std::size_t index = 0; index < scheme.comparisons.size(); ++index) {
    const Comparison& comparison = scheme.comparisons[index];
    if (comparison.is_repeat()) {
      repeat_of[*comparison.interchange->repeats] = index;
    } else if (comparison.to_measure() && comparison.pair == 0) {
      open.push_back(index);
    }
  }
  std::vector<LoadingGroup> groups;
  const auto add = [&](const LoadingGroup& group) {
    groups.push_back(group);
    LoadingGroup again;
    for (const std::size_t index : group.comparisons) {
      if (repeat_of.contains(index)) again.comparisons.push_back(repeat_of[index]);
    }
    if (again.comparisons.empty()) return;
    again.loading = interchanged(scheme, group);
    groups.push_back(std::move(again));
  };
  Loading before;
  if (scheme.procedure.loading) {
    before = *scheme.procedure.loading;
    const LoadingGroup given = use_given_loading(scheme, open);
    if (!given.comparisons.empty()) add(given);
  }
  std::vector<Draft> drafts = Search(scheme, open).best();
  for (Draft& draft : drafts) std::ranges::sort(draft.comparisons);
  std::ranges::sort(drafts, {}, &Draft::comparisons);
  for (const Draft& draft : drafts) {
    before = assign_positions(draft, before);
    add({before, draft.comparisons});
  }
  return groups;
}

}  // namespace borda
