#include "daemon/engine/settling_watch.h"

#include <algorithm>
#include <map>

#include "daemon/optimisation/prediction.h"

namespace borda {
namespace {

class LookCollector {
 public:
  LookCollector(const Scheme& scheme, const Loading& loading) : scheme_(scheme), loading_(loading) {
    watch_.digit = scheme.comparator->model.resolution;
    for (const auto& [position, load] : loading) {
      const Uncertain<Volume> excess = beyond_steel(load, scheme.lab.weights);
      excesses_.push_back(excess.value);
      watch_.volume_u.push_back(excess.u);
    }
  }

  /// Loads of different nominal values drift apart with the comparator's sensitivity, so each
  /// nominal value makes a look of its own. `source` tells one series from another.
  void add(const Sighting& seen, std::ptrdiff_t source, const std::vector<Side>& order) {
    std::map<std::size_t, Look> looks;  // By the first load of that nominal value.
    for (std::size_t side = 0; side < seen.loads.size(); ++side) {
      const Mass own = nominal_at(seen.loads[side]);
      const auto is_alike = [&](const Sighting::Seen& other) {
        return abs(nominal_at(other) - own) <= most_inequality * std::max(nominal_at(other), own);
      };
      const auto first =
          static_cast<std::size_t>(std::ranges::find_if(seen.loads, is_alike) - seen.loads.begin());
      const auto index = static_cast<std::size_t>(
          std::distance(loading_.begin(), loading_.find(seen.loads[side].position)));
      looks[first].loads.push_back(
          {index, seen.loads[side].value + seen.air.value_or(conventional_air) * excesses_[index],
           static_cast<int>(std::ranges::count(order, Side{side}))});
    }
    for (auto& [first, look] : looks) {
      if (look.loads.size() < 2) continue;
      look.series = series_.try_emplace({source, first}, series_.size()).first->second;
      look.time = seen.age;
      look.air = seen.air.value_or(conventional_air);
      watch_.looks.push_back(std::move(look));
    }
  }

  Watch finish() && {
    std::ranges::stable_sort(watch_.looks, {}, &Look::time);
    return std::move(watch_);
  }

 private:
  [[nodiscard]] Mass nominal_at(const Sighting::Seen& seen) const {
    return nominal_of(loading_.at(seen.position), scheme_.lab.weights);
  }

  const Scheme& scheme_;
  const Loading& loading_;
  std::vector<Volume> excesses_;
  std::map<std::pair<std::ptrdiff_t, std::size_t>, std::size_t> series_;
  Watch watch_;
};

}  // namespace

Watch watch_of(const Scheme& scheme, const LoadingGroup& group, const Progress& progress) {
  LookCollector looks(scheme, group.loading);
  const std::vector<Sighting>& others = progress.sightings();
  const CyclePattern round{CycleKind::one_to_many, group.loading.size()};
  for (const Sighting& one : progress.settling_rounds()) {
    // Rounds that follow each other without any other weighing between them are one series.
    const auto next = std::ranges::lower_bound(others, one.attempt, {}, &Sighting::attempt);
    looks.add(one, -1 - (next - others.begin()), round.order());
  }
  for (const Sighting& one : others) {
    if (one.attempt < progress.settling_rounds().front().attempt || one.is_load_check()) continue;
    const auto shows_settling = [&one](const Entry& voided) {
      return voided.attempt == one.attempt && voided.label == void_cause::settling;
    };
    if (one.voided && std::ranges::none_of(progress.voided(), shows_settling)) continue;
    looks.add(one, static_cast<std::ptrdiff_t>(*one.comparison),
              scheme.comparisons[*one.comparison].cycle.order());
  }
  return std::move(looks).finish();
}

SettlingAim settling_aim(const Scheme& scheme, const LoadingGroup& group, const Pace& pace) {
  SettlingAim aim{.reading_time = pace.place + scheme.procedure.settle + pace.read};
  for (const std::size_t row : group.comparisons) {
    const Comparison& one = scheme.comparisons[row];
    aim.share_of_noise = std::min(aim.share_of_noise, noise_factor(one, one.cycles));
  }
  if (!scheme.is_adaptive()) return aim;
  for (const auto& [position, load] : group.loading) {
    for (const WeightIndex weight : load.weights) {
      const auto goal = scheme.target->goals.find(weight);
      if (goal == scheme.target->goals.end()) continue;
      aim.goal = std::min(aim.goal.value_or(goal->second.standard()), goal->second.standard());
    }
  }
  return aim;
}

}  // namespace borda
