#include "daemon/engine/load_watch.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "core/statistics.h"
#include "daemon/engine/fingerprint.h"
#include "daemon/model/finding_kinds.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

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
  /// With more than two loads there is enough evidence to allow for some settling besides.
  [[nodiscard]] bool looks_like(const Arrangement& arrangement) const {
    const Mass change = largest_change();
    const bool all_one = std::ranges::count(arrangement, arrangement[0]) == std::ssize(arrangement);
    return std::ranges::all_of(prints_, [&](const auto& entry) {
      const auto& [a, b] = entry.first;
      const Fingerprint& print = entry.second;
      const std::optional<Mass> then = expected(arrangement[a], arrangement[b]);
      const Mass limit =
          all_one ? print.noise : print.tolerance + (size() > 2 ? 0.2 * change : Mass{});
      return then && abs(seen(a, b) - *then) <= std::min(limit, change / 3);
    });
  }

  /// Whether this holds of the fingerprint of each pair that is beyond its allowance.
  [[nodiscard]] bool all_unexplained(const std::function<bool(const Fingerprint&)>& holds) const {
    return std::ranges::all_of(beyond(&Fingerprint::allowance),
                               [&](const Pair& pair) { return holds(prints_.at(pair)); });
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

struct Explanation {
  std::string text;
  std::vector<std::size_t> loads;  ///< That it concerns.
  bool of_exchanger = false;
};

std::string where_and_what(const Sighting::Seen& one) {
  return one.position == 0 ? one.load : fmt::format("position {} ({})", one.position, one.load);
}

/// The ways in which loads get mixed up, where one of them fits.
std::optional<Explanation> find_mix_up(const LoadMatch& loads, const Sighting& now) {
  LoadMatch::Arrangement own(loads.size());
  std::iota(own.begin(), own.end(), std::size_t{0});
  const bool by_hand = now.loads.front().position == 0;
  if (loads.looks_like(LoadMatch::Arrangement(loads.size(), 0))) {
    return Explanation{by_hand ? "the loads read alike, although they differed before. The same "
                                 "load has probably stayed on the pan."
                               : "every position reads alike, although the loads differed before. "
                                 "The exchanger reports its moves, but probably no longer turns.",
                       own, !by_hand};
  }
  for (std::size_t a = 0; a < own.size(); ++a) {
    for (std::size_t b = a + 1; b < own.size(); ++b) {
      LoadMatch::Arrangement other = own;
      std::swap(other[a], other[b]);
      if (!loads.looks_like(other)) continue;
      const Sighting::Seen& first = now.loads[a];
      const Sighting::Seen& second = now.loads[b];
      const std::string evidence =
          fmt::format("{} and {} each read as the other did, {} apart.", first.load, second.load,
                      format_roughly(abs(first.value - second.value)));
      return Explanation{by_hand ? "the loads look exchanged: " + evidence
                                 : fmt::format("positions {} and {} look exchanged: {}",
                                               first.position, second.position, evidence),
                         {a, b}};
    }
  }
  for (LoadMatch::Arrangement other = own; !by_hand;) {
    std::ranges::rotate(other, other.begin() + 1);
    if (other == own) break;
    if (!loads.looks_like(other)) continue;
    return Explanation{fmt::format("the loads look shifted: position {} reads as position {} did, "
                                   "and so on. The exchanger may have lost count of its positions.",
                                   now.loads[0].position, now.loads[other[0]].position),
                       own, true};
  }
  return std::nullopt;
}

Explanation describe_changes(const LoadMatch& loads, const Sighting& now,
                             Mass Fingerprint::*limit) {
  const auto [steady, changed] = loads.blame(limit);
  Explanation found{"", changed};
  for (const std::size_t one : changed) {
    const Mass gain = loads.gain(one, steady);
    found.text += fmt::format("{}{} reads {} {}", found.text.empty() ? "" : " and ",
                              where_and_what(now.loads[one]), format_roughly(abs(gain)),
                              gain > Mass{} ? "more" : "less");
  }
  found.text += fmt::format(" than before, compared with {}.", where_and_what(now.loads[steady]));
  if (loads.size() == 2) found.loads = {0, 1};
  return found;
}

/// Whether a sighting shows its loads as `other` does, as far as both have them.
bool agree(const Fingerprints& fingerprints, const Sighting& one, const Sighting& other,
           Mass Fingerprint::*limit = &Fingerprint::tolerance) {
  const std::string& a = one.loads.front().load;
  return std::all_of(one.loads.begin() + 1, one.loads.end(), [&](const Sighting::Seen& b) {
    const std::optional<Mass> there = other.difference(a, b.load);
    const std::optional<Fingerprint> print = fingerprints.of(a, b.load);
    return !there || !print || abs(*one.difference(a, b.load) - *there) <= (*print).*limit;
  });
}

/// The cycles with any of these loads, back to the latest weighing that proves that they were
/// right.
std::vector<int> cycles_in_doubt(const Fingerprints& fingerprints, const Progress& progress,
                                 const Sighting& wrong, const std::vector<std::size_t>& loads) {
  std::vector<int> attempts;
  const std::vector<Sighting>& all = progress.sightings();
  for (auto one = all.rbegin(); one != all.rend() && one->loaded_at == wrong.loaded_at; ++one) {
    const bool concerned = std::ranges::any_of(loads, [&](std::size_t load) {
      return std::ranges::count(one->loads, wrong.loads[load].load, &Sighting::Seen::load) > 0;
    });
    if (one->voided || !concerned) continue;
    if (one->is_trusted() && (one->is_load_check() || !agree(fingerprints, *one, wrong))) break;
    if (one->counts) attempts.push_back(one->attempt);
  }
  return attempts;
}

/// The cycle that called for a load check, if it is still to be decided on.
const Sighting* doubted_cycle(const Progress& progress) {
  const std::vector<Sighting>& all = progress.sightings();
  const auto last = std::find_if(all.rbegin(), all.rend(),
                                 [](const Sighting& one) { return one.match != match::refused; });
  return last != all.rend() && last->match == match::doubted && last->counts ? &*last : nullptr;
}

Finding remark_on_change(const LoadMatch& loads, const Sighting& now) {
  const bool remarkable = !loads.is_within(&Fingerprint::remarkable);
  const std::string what =
      describe_changes(loads, now, remarkable ? &Fingerprint::remarkable : &Fingerprint::tolerance)
          .text;
  if (!remarkable) return {finding::load_settled, "The loads have settled: " + what};
  return {finding::load_changed,
          "A load has changed during the run: " + what +
              " A weight that was still warm can do that, and so can dust or another weight."};
}

}  // namespace

Recognition recognise(const Scheme& scheme, const Plan& plan, const Progress& progress,
                      const Sighting& now) {
  const std::vector<Sighting>& earlier = progress.sightings();
  const Fingerprints fingerprints(scheme, plan, earlier, now);
  const LoadMatch loads(fingerprints, now);
  Recognition result;
  const Sighting* doubted = doubted_cycle(progress);
  if (doubted != nullptr && !agree(fingerprints, *doubted, now, &Fingerprint::surely))
    result.disproved.push_back(doubted->attempt);
  if (loads.is_within(&Fingerprint::tolerance)) return result;
  if (scheme.exchanger && !now.is_load_check()) return {match::doubted};

  const std::optional<Explanation> mix_up = find_mix_up(loads, now);
  const bool again = !earlier.empty() && earlier.back().match == match::refused;
  // Where the loads are placed by hand, two cycles that agree outweigh a single one before them.
  const bool outvoted = !scheme.exchanger && again && agree(fingerprints, now, earlier.back()) &&
                        progress.cycle_count(now.comparison.value()) <= 1;
  const bool nothing_rests_on_it =
      !mix_up && loads.all_unexplained([](const Fingerprint& print) { return print.cycles == 0; });
  const bool vouched_for = nothing_rests_on_it && again &&
                           loads.all_unexplained(std::mem_fn(&Fingerprint::confirmed_since));
  const bool settled = !mix_up && loads.is_within(&Fingerprint::allowance);
  if (settled && (!scheme.exchanger || loads.is_within(&Fingerprint::surely))) {
    result.match = match::moved;
    return result;
  }
  if (settled || vouched_for || outvoted) {
    result.match = match::moved;
    result.remark = remark_on_change(loads, now);
    if (outvoted && progress.cycle_count(*now.comparison) == 1)
      result.disproved = {progress.cycles().at(*now.comparison).front().attempt};
    return result;
  }

  Explanation why = mix_up ? *mix_up : describe_changes(loads, now, &Fingerprint::allowance);
  if (!mix_up) why.text += " It may be another weight, or have something on it.";
  Implausible::Consequences consequences{.rule = std::string(match::refused),
                                         .of_exchanger = why.of_exchanger};
  // A small change takes more load checks, in which a noisy comparator would show itself.
  if (!loads.is_gross()) consequences.tries = 4;
  const auto refusals =
      std::find_if(earlier.rbegin(), earlier.rend(),
                   [](const Sighting& one) { return one.match != match::refused; }) -
      earlier.rbegin();
  if (scheme.exchanger && refusals + 1 >= consequences.tries) {
    consequences.in_doubt = cycles_in_doubt(fingerprints, progress, now, why.loads);
    consequences.ask_operator = nothing_rests_on_it;
  }
  const char* remedy =
      " Put that right and go on. If all is right now, it was wrong before: abort "
      "the run and start anew.";
  if (consequences.ask_operator) remedy = " Look at it, and confirm the loading.";
  throw Implausible("wrong load: " + why.text + remedy, std::move(consequences));
}

std::vector<int> cycles_since_a_difference(const Scheme& scheme, const Plan& plan,
                                           const Progress& progress) {
  const std::vector<Sighting>& all = progress.sightings();
  if (all.empty()) return {};
  Sighting frozen = all.back();
  frozen.loads.clear();
  for (const PlacedLoad& one : plan.loads) frozen.loads.push_back({name_of(one.load, scheme.lab)});
  std::vector<std::size_t> every(frozen.loads.size());
  std::iota(every.begin(), every.end(), std::size_t{0});
  return cycles_in_doubt(Fingerprints(scheme, plan, all, all.back()), progress, frozen, every);
}

std::optional<Finding> remark_on_equal_loads(const Scheme& scheme, const Progress& progress) {
  const std::vector<Sighting>& all = progress.sightings();
  const Mass digit = scheme.comparator->model.resolution;
  std::vector<Mass> differences;
  Mass nominal;
  for (const Sighting& one : all) {
    if (!one.counts || one.loaded_at != all.back().loaded_at) continue;
    nominal = nominal_of(scheme.comparisons[one.comparison.value()].a, scheme.lab.weights);
    for (std::size_t i = 1; i < one.loads.size(); ++i) differences.push_back(one.loads[i].value);
  }
  // Even two weights of class E1 then agree within five digits less than once in 20 times.
  if (differences.size() < 2 || typical_error(AccuracyClass::e1, nominal) < 100 * digit)
    return std::nullopt;
  const Sample sample = describe_sample(differences);
  if (abs(sample.mean) > std::max(2 * sample.sd, digit) || sample.sd > 5 * digit)
    return std::nullopt;
  return Finding{finding::loads_alike,
                 fmt::format("All loads on {} read alike, which weights seldom do. Make sure that "
                             "it really turns.",
                             scheme.exchanger->name),
                 {.instrument = scheme.exchanger->name}};
}

}  // namespace borda
