#include "core/allocation.h"

#include <algorithm>
#include <cmath>

namespace borda {

Allocation allocate(const Allotment& allotment) {
  const std::vector<Allotment::Weighing>& weighings = allotment.weighings;
  Allocation result;
  std::vector<double> reducible(allotment.aims.size());
  for (const Allotment::Weighing& one : weighings) {
    result.cycles.push_back(one.cycles);
    for (std::size_t k = 0; k < reducible.size(); ++k)
      reducible[k] += one.variance_mg2[k] / one.cycles;
  }
  std::vector<double> room;
  for (const auto& [floor, goal, between] : allotment.aims)
    room.push_back(std::max(
        {std::pow(goal.in(units::mg), 2) - floor, (1.02 * 1.02 - 1) * floor, between / 4}));

  Duration left = allotment.time_left.value_or(Duration::max());
  for (std::vector<double> urgency(room.size());;) {
    double worst = 0;
    for (std::size_t k = 0; k < room.size(); ++k)
      worst = std::max(worst, urgency[k] = reducible[k] / room[k]);
    if (worst <= 1) break;
    // The slope of the sum of the 12th powers, which stands in smoothly for the worst.
    for (std::size_t k = 0; k < room.size(); ++k)
      urgency[k] = std::pow(urgency[k] / worst, 11) / room[k];

    std::optional<std::size_t> best;
    double best_rate = 0;
    double all_rates = 0;
    for (std::size_t i = 0; i < weighings.size(); ++i) {
      const double cycles = result.cycles[i];
      double rate = 0;
      for (std::size_t k = 0; k < room.size(); ++k)
        rate += urgency[k] * weighings[i].variance_mg2[k];
      rate /= cycles * (cycles + 1) * in_seconds(weighings[i].cycle_time);
      all_rates = std::max(all_rates, rate);
      if (result.cycles[i] < weighings[i].most_cycles && rate > best_rate) {
        best = i;
        best_rate = rate;
      }
    }
    // What is still open may have next to no bearing on the worst result.
    if (!best || best_rate < 0.01 * all_rates) return {result.cycles, Ending::exhausted};
    if ((left -= weighings[*best].cycle_time) < Duration{})
      return {result.cycles, Ending::out_of_time};
    const double cycles = result.cycles[*best]++;
    for (std::size_t k = 0; k < room.size(); ++k)
      reducible[k] -= weighings[*best].variance_mg2[k] / (cycles * (cycles + 1));
  }
  for (std::size_t k = 0; k < room.size(); ++k) {
    if (allotment.aims[k].floor_mg2 + reducible[k] >
        std::pow(allotment.aims[k].goal.in(units::mg), 2) * (1 + 1e-9))
      result.ending = Ending::useless;
  }
  return result;
}

}  // namespace borda
