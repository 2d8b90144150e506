#include "daemon/engine/load_watch.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "core/statistics.h"
#include "daemon/engine/mix_ups.h"
#include "daemon/model/finding_kinds.h"

namespace borda {
namespace {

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

bool has_any(const Sighting& one, const Sighting& other,
             const std::vector<std::size_t>& its_loads) {
  return std::ranges::any_of(its_loads, [&](std::size_t load) {
    return std::ranges::count(one.loads, other.loads[load].load, &Sighting::Seen::load) > 0;
  });
}

/// The cycles with any of these loads, back to the latest weighing that proves that they were
/// right.
std::vector<int> cycles_in_doubt(const Fingerprints& fingerprints, const Progress& progress,
                                 const Sighting& wrong, const std::vector<std::size_t>& loads) {
  std::vector<int> attempts;
  const std::vector<Sighting>& all = progress.sightings();
  for (auto one = all.rbegin(); one != all.rend() && one->loaded_at == wrong.loaded_at; ++one) {
    if (one->voided || !has_any(*one, wrong, loads)) continue;
    if (one->is_trusted() && (one->is_load_check() || !agree(fingerprints, *one, wrong))) break;
    if (one->counts) attempts.push_back(one->attempt);
  }
  return attempts;
}

/// Whether a cycle that counts, and is not in doubt, has any of these loads.
bool rests_on(const Progress& progress, const Sighting& now,
              const std::vector<std::size_t>& loads) {
  return std::ranges::any_of(progress.sightings(), [&](const Sighting& one) {
    return one.counts && one.is_trusted() && has_any(one, now, loads);
  });
}

/// How many weighings in a row, up to the last, did not fit and were not cycles on an exchanger.
int misfits_in_a_row(const Progress& progress) {
  const std::vector<Sighting>& all = progress.sightings();
  const auto last = std::find_if(all.rbegin(), all.rend(), [](const Sighting& one) {
    return one.match != match::refused && !(one.match == match::doubted && one.is_load_check());
  });
  return static_cast<int>(last - all.rbegin());
}

Finding remark_on_change(const LoadMatch& loads, const Sighting& now, bool in_any_case = false) {
  const bool remarkable = in_any_case || !loads.is_within(&Fingerprint::remarkable);
  const std::string what = describe_changes(loads, now, &Fingerprint::tolerance).text;
  if (!remarkable) return {finding::load_settled, "The loads have settled: " + what};
  return {
      finding::load_changed,
      "A load has changed during the run: " + what +
          " The cause may be a weight that was still warm, dust, or another weight in its place."};
}

/// Whether a load check that fits leaves the misfit before it unexplained: it is nearer to that
/// than to the fingerprints, and fits only as the limits have grown; or someone may have stepped
/// in.
bool misfit_lingers(const Fingerprints& fingerprints, const Progress& progress,
                    const Sighting& now) {
  if (misfits_in_a_row(progress) == 0) return false;
  if (const Sighting& last = progress.sightings().back(); last.match == match::doubted)
    return last.breaks != now.breaks && !agree(fingerprints, last, now);
  const LoadMatch loads(fingerprints, now);
  return 2 * loads.distance_from(progress.sightings().back()) <
         loads.distance_from(loads.own_arrangement());
}

/// Takes a change that is no mix-up as the new fingerprint, if there is ground for that. One
/// weighing alone may hold a knock or a damaged digit, so a second must show it too.
std::optional<Recognition> admit(const Scheme& scheme, const Progress& progress,
                                 const Fingerprints& fingerprints, const Sighting& now) {
  const LoadMatch loads(fingerprints, now);
  const bool slight = loads.is_within(&Fingerprint::surely);
  if (slight && !scheme.exchanger && misfits_in_a_row(progress) == 0)
    return Recognition{match::moved};
  if (!loads.is_within(&Fingerprint::allowance)) return std::nullopt;
  const bool follows = misfits_in_a_row(progress) > 0;
  const bool repeats =
      follows && agree(fingerprints, now, progress.sightings().back(), &Fingerprint::remarkable);
  if (!scheme.exchanger) {
    if (!repeats) return std::nullopt;
    return Recognition{match::moved, {}, remark_on_change(loads, now)};
  }
  if (!follows) return Recognition{match::doubted};
  const Sighting& last = progress.sightings().back();
  // What was refused a moment ago has not become settling since, unless noise explains it.
  if (last.voided && !slight)
    return repeats ? std::nullopt : std::optional(Recognition{match::doubted});
  // Two that differ are noise, or something has happened between them. A third tells which.
  const int misfits = misfits_in_a_row(progress);
  const Mass apart = loads.distance_from(last);
  const bool is_sharp = 5 * apart < loads.distance_from(loads.own_arrangement());
  if (!is_sharp && misfits < 2) return Recognition{match::doubted};
  const bool unexplained =
      last.voided || (is_sharp && (misfits > 1 || loads.all_misfits(&Fingerprint::broken_since)));
  if (slight && !unexplained) return Recognition{match::moved};
  return Recognition{match::moved, {}, remark_on_change(loads, now, unexplained)};
}

/// Judges a load check, or a cycle by hand, that does not fit.
Recognition judge_misfit(const Scheme& scheme, const Progress& progress,
                         const Fingerprints& fingerprints, const Sighting& now) {
  const LoadMatch loads(fingerprints, now);
  const std::optional<Explanation> mix_up = find_mix_up(loads, now);
  const int misfits = misfits_in_a_row(progress);
  // What noise could still explain is no proof of a mix-up, once it has had its chance to show.
  const bool unproven =
      loads.is_within(&Fingerprint::surely) && (!scheme.exchanger || misfits >= 3);
  if (!mix_up || unproven) {
    if (const auto admitted = admit(scheme, progress, fingerprints, now)) return *admitted;
  }
  // By hand, two cycles that agree outweigh a single one before them, unless they show nothing.
  if (!scheme.exchanger && misfits > 0 && !loads.are_alike() &&
      agree(fingerprints, now, progress.sightings().back()) &&
      progress.cycle_count(now.comparison.value()) <= 1) {
    Recognition outvoted{match::moved, {}, remark_on_change(loads, now)};
    if (progress.cycle_count(*now.comparison) == 1)
      outvoted.disproved = {progress.cycles().at(*now.comparison).front().attempt};
    return outvoted;
  }

  Explanation why = mix_up ? *mix_up : describe_changes(loads, now, &Fingerprint::surely);
  if (!mix_up) why.text += " It may be another weight, or there may be dust on it.";
  // The first sighting may have been the wrong one, and two loads may settle into each other's
  // place. While no cycle rests on them, the operator's word is as good as at the first loading.
  const bool could_be_right = !mix_up || (loads.size() == 2 && !why.of_exchanger &&
                                          loads.is_within(&Fingerprint::remarkable));
  const bool may_vouch = scheme.exchanger && could_be_right && !rests_on(progress, now, why.loads);
  if (may_vouch && misfits > 0 && loads.all_misfits(&Fingerprint::confirmed_since))
    return {match::moved, {}, remark_on_change(loads, now, true)};

  // A small change takes more load checks, in which a noisy comparator would show itself.
  Implausible::Consequences consequences{.rule = std::string(match::refused),
                                         .tries = loads.is_gross() ? 2 : 4,
                                         .of_exchanger = why.of_exchanger};
  if (scheme.exchanger && misfits + 1 >= consequences.tries) {
    consequences.in_doubt = cycles_in_doubt(fingerprints, progress, now, why.loads);
    consequences.ask_operator = may_vouch;
  }
  const char* remedy = scheme.exchanger
                           ? " Correct the loading, and continue the run. If the loading is "
                             "correct now, then it was wrong before: abort the run and start again."
                           : " Check the weights. The cycle begins again.";
  if (consequences.ask_operator) remedy = " Check the loads, and confirm them.";
  throw Implausible("wrong load: " + why.text + remedy, std::move(consequences));
}

}  // namespace

bool is_alone_before_a_break(const Progress& progress, std::size_t comparison, int attempt) {
  const std::vector<Sighting>& all = progress.sightings();
  const int breaks = std::ranges::find(all, attempt, &Sighting::attempt)->breaks;
  return std::ranges::none_of(all, [&](const Sighting& one) {
    return one.counts && one.comparison == comparison && one.attempt != attempt &&
           one.breaks <= breaks;
  });
}

const Sighting* doubted_cycle(const Progress& progress) {
  const std::vector<Sighting>& all = progress.sightings();
  const auto last = all.rbegin() + misfits_in_a_row(progress);
  return last != all.rend() && last->match == match::doubted && last->counts ? &*last : nullptr;
}

Recognition recognise(const Scheme& scheme, const Plan& plan, const Progress& progress,
                      const Sighting& now) {
  const Fingerprints fingerprints(scheme, plan, progress.sightings(), now);
  Recognition result;
  if (!LoadMatch(fingerprints, now).is_within(&Fingerprint::tolerance)) {
    if (scheme.exchanger && !now.is_load_check()) return {match::doubted};
    result = judge_misfit(scheme, progress, fingerprints, now);
  } else if (now.is_load_check() && misfit_lingers(fingerprints, progress, now)) {
    result.remark = {
        finding::load_changed,
        "A load check did not agree with the earlier weighings, and the next load check did not "
        "explain that. The cause may have been noise, or a fault of the loads."};
  }
  const Sighting* doubted = doubted_cycle(progress);
  if (doubted != nullptr && result.match != match::doubted &&
      !agree(fingerprints, *doubted, now, &Fingerprint::surely))
    result.disproved.push_back(doubted->attempt);
  return result;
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
  std::vector<Mass> differences;
  std::set<int> positions;
  Mass nominal;
  for (const Sighting& one : all) {
    if (!one.counts || one.loaded_at != all.back().loaded_at) continue;
    nominal = nominal_of(scheme.comparisons[one.comparison.value()].a, scheme.lab.weights);
    for (const Sighting::Seen& load : one.loads) positions.insert(load.position);
    for (std::size_t i = 1; i < one.loads.size(); ++i) differences.push_back(one.loads[i].value);
  }
  if (differences.size() < 2) return std::nullopt;
  const Sample sample = describe_sample(differences);
  const Mass window = std::max(abs(sample.mean) + sample.sd, scheme.comparator->model.resolution);
  // How often even weights of class E1 would agree so well.
  const double chance = std::pow(window.in(typical_error(AccuracyClass::e1, nominal)),
                                 static_cast<double>(positions.size() - 1));
  const Mass mean_u = sample.sd / std::sqrt(static_cast<double>(differences.size()));
  // Rules of thumb: the mean is zero within 4 u, such luck has a chance under 5 %, and the balance
  // is not so noisy that it would hide a difference.
  if (abs(sample.mean) > 4 * mean_u + scheme.comparator->model.resolution || chance > 0.05 ||
      sample.sd > 20 * scheme.comparator->model.resolution)
    return std::nullopt;
  return Finding{finding::loads_alike,
                 fmt::format("All loads on {} read alike, which is rare for different weights. "
                             "Check that the exchanger really turns.",
                             scheme.exchanger->name),
                 {.instrument = scheme.exchanger->name}};
}

}  // namespace borda
