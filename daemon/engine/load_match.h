#pragma once

#include <algorithm>
#include <map>
#include <numeric>
#include <optional>
#include <set>
#include <vector>

#include "daemon/engine/fingerprint.h"

namespace borda {

/// A weighing beside the fingerprints of its loads, which are counted as in the sighting.
class LoadMatch {
 public:
  /// For each place in the weighing, the load that may really be there.
  using Arrangement = std::vector<std::size_t>;

  LoadMatch(const Fingerprints& fingerprints, const Sighting& now) : now_(now) {
    for (std::size_t a = 0; a < size(); ++a) {
      for (std::size_t b = a + 1; b < size(); ++b) {
        if (const auto print = fingerprints.of(now.loads[a].load, now.loads[b].load))
          prints_[{a, b}] = *print;
      }
    }
  }

  [[nodiscard]] std::size_t size() const { return now_.loads.size(); }

  /// Whether every pair is within that limit of its fingerprint.
  [[nodiscard]] bool is_within(Mass Fingerprint::*limit) const { return beyond(limit).empty(); }

  [[nodiscard]] bool is_gross() const {
    return std::ranges::any_of(prints_, [&](const auto& entry) {
      return abs(gain(entry.first.first, entry.first.second)) > 2 * entry.second.surely;
    });
  }

  /// The loads to blame for the pairs beyond a limit: those that disagree with the load that agrees
  /// with the most others. Of two loads, that is the second.
  [[nodiscard]] std::pair<std::size_t, std::vector<std::size_t>> blame(
      Mass Fingerprint::*limit) const {
    const std::vector<Pair> pairs = beyond(limit);
    std::vector<int> quarrels(size());
    for (const auto& [a, b] : pairs) {
      ++quarrels[a];
      ++quarrels[b];
    }
    const auto best =
        static_cast<std::size_t>(std::ranges::min_element(quarrels) - quarrels.begin());
    std::set<std::size_t> blamed;
    for (const auto& [a, b] : pairs) {
      if (a == best || b == best) blamed.insert(a + b - best);
    }
    for (const auto& [a, b] : pairs) {
      if (!blamed.contains(a) && !blamed.contains(b)) blamed.insert(b);
    }
    return {best, {blamed.begin(), blamed.end()}};
  }

  /// By how much load `a` has gained on load `b`.
  [[nodiscard]] Mass gain(std::size_t a, std::size_t b) const {
    return seen(a, b) - expected(a, b).value_or(seen(a, b));
  }

  /// Whether the loads read as they would in that arrangement, and far better so than in their own.
  /// Some settling besides is allowed for, unless settling alone could make two loads look so.
  [[nodiscard]] bool looks_like(const Arrangement& arrangement) const {
    const Mass change = largest_change();
    const bool all_one = std::ranges::count(arrangement, arrangement[0]) == std::ssize(arrangement);
    return std::ranges::all_of(prints_, [&](const auto& entry) {
      const auto& [a, b] = entry.first;
      const Fingerprint& print = entry.second;
      const std::optional<Mass> then = expected(arrangement[a], arrangement[b]);
      const bool exact = size() == 2 && change <= print.remarkable;
      const Mass limit = all_one ? print.noise + (size() > 2 ? change / 10 : Mass{})
                                 : print.tolerance + (exact ? Mass{} : change / 3);
      return then && abs(seen(a, b) - *then) <= std::min(limit, change / 3);
    });
  }

  [[nodiscard]] Arrangement own_arrangement() const {
    Arrangement own(size());
    std::iota(own.begin(), own.end(), std::size_t{0});
    return own;
  }

  /// How far the loads read from another sighting of them, summed over their pairs.
  [[nodiscard]] Mass distance_from(const Sighting& other) const {
    Mass sum;
    for (const auto& [pair, print] : prints_) {
      const Mass own = seen(pair.first, pair.second);
      sum += abs(own - other.difference(now_.loads[pair.first].load, now_.loads[pair.second].load)
                           .value_or(own));
    }
    return sum;
  }

  [[nodiscard]] bool are_alike() const { return looks_like(Arrangement(size(), 0)); }

  /// How far the loads read from that arrangement, summed over their pairs.
  [[nodiscard]] Mass distance_from(const Arrangement& arrangement) const {
    Mass sum;
    for (const auto& [pair, print] : prints_) {
      sum += abs(seen(pair.first, pair.second) -
                 expected(arrangement[pair.first], arrangement[pair.second]).value_or(Mass{}));
    }
    return sum;
  }

  /// Whether that is true of each fingerprint that it does not fit.
  [[nodiscard]] bool all_misfits(bool Fingerprint::*fact) const {
    return std::ranges::all_of(beyond(&Fingerprint::tolerance),
                               [&](const Pair& pair) { return prints_.at(pair).*fact; });
  }

 private:
  using Pair = std::pair<std::size_t, std::size_t>;

  [[nodiscard]] Mass seen(std::size_t a, std::size_t b) const {
    return now_.loads[a].value - now_.loads[b].value;
  }
  [[nodiscard]] std::optional<Mass> expected(std::size_t a, std::size_t b) const {
    if (a == b) return Mass{};
    const auto found = prints_.find(std::minmax(a, b));
    if (found == prints_.end()) return std::nullopt;
    return a < b ? found->second.difference : -found->second.difference;
  }
  [[nodiscard]] std::vector<Pair> beyond(Mass Fingerprint::*limit) const {
    std::vector<Pair> pairs;
    for (const auto& [pair, print] : prints_) {
      if (abs(gain(pair.first, pair.second)) > print.*limit) pairs.push_back(pair);
    }
    return pairs;
  }
  [[nodiscard]] Mass largest_change() const {
    Mass largest;
    for (const auto& [a, b] : beyond(&Fingerprint::tolerance))
      largest = std::max(largest, abs(gain(a, b)));
    return largest;
  }

  const Sighting& now_;
  std::map<Pair, Fingerprint> prints_;
};

}  // namespace borda
