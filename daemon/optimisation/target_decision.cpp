#include "daemon/optimisation/target_decision.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "daemon/evaluation/targets.h"
#include "daemon/evaluation/verdict.h"
#include "daemon/optimisation/prediction.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

int cycles_had(const Scheme& scheme, const Situation& situation, std::size_t row) {
  return std::max(scheme.comparisons[row].cycles,
                  situation.run ? situation.run->progress.cycle_count(row) : 0);
}

Duration cycle_time(const Scheme& scheme, const Comparison& comparison, const Pace& pace) {
  const auto readings =
      std::ssize(comparison.cycle.order()) - (comparison.cycle.is_one_series() ? 1 : 0);
  return std::max<Duration>(readings * (pace.place + scheme.procedure.settle + pace.read),
                            std::chrono::milliseconds(1));
}

/// `assumed` holds the cycles that the result was predicted with.
Allotment allotment_of(const Scheme& scheme, const Situation& situation, const Result& result,
                       const std::vector<int>& assumed) {
  const auto& design = std::get<DesignResult>(result.method);
  const std::vector<Attainment> attainments = attainments_of(result);
  Allotment allotment{.time_left = situation.time_left};
  for (const Attainment& one : attainments)
    allotment.aims.push_back({std::pow(one.floor.in(units::mg) / one.k, 2),
                              one.goal.uncertainty / one.k,
                              std::pow(one.between.in(units::mg), 2)});

  for (std::size_t row = 0; row < scheme.comparisons.size(); ++row) {
    const Comparison& own = scheme.comparisons[row];
    const bool is_to_come = !result.scheme.comparisons[row].to_measure() && own.to_measure();
    const bool is_open =
        own.pair == 0 && (is_to_come || std::ranges::count(situation.loaded, row) > 0);
    const int had = std::max(cycles_had(scheme, situation, row), 1);
    allotment.weighings.push_back({had, is_open ? scheme.target->most_cycles : had,
                                   cycle_time(scheme, own, situation.pace),
                                   std::vector<double>(attainments.size())});
  }
  // Differences from one weighing are correlated, so their shares are scaled to add up as they
  // must.
  for (std::size_t k = 0; k < attainments.size(); ++k) {
    const auto column = static_cast<std::size_t>(
        std::distance(scheme.roles.begin(), scheme.roles.find(attainments[k].weight)));
    std::vector<double> shares;
    double sum = 0;
    for (std::size_t row = 0; row < scheme.comparisons.size(); ++row) {
      sum += shares.emplace_back(
          std::pow(design.solution.estimator(column, row) *
                       design.problem.observations[row].difference.u.in(units::mg),
                   2));
    }
    const double repeatability =
        std::pow(attainments[k].achieved.in(units::mg) / attainments[k].k, 2) -
        allotment.aims[k].floor_mg2;
    for (std::size_t row = 0; row < shares.size() && sum > 0; ++row) {
      const std::size_t first = row - scheme.comparisons[row].pair;
      allotment.weighings[first].variance_mg2[k] +=
          shares[row] / sum * repeatability * assumed[first];
    }
  }
  return allotment;
}

std::string worst_of(const Result& result) {
  const std::vector<Attainment> all = attainments_of(result);
  if (all.empty()) return "no weight has a target";
  const Attainment worst = std::ranges::max(
      all, {}, [](const Attainment& one) { return one.achieved.in(one.goal.uncertainty); });
  return fmt::format("{} is expected at {:.3g} mg, against its target of {:.3g} mg",
                     result.scheme.lab.weights[worst.weight].id, worst.achieved.in(units::mg),
                     worst.goal.uncertainty.in(units::mg));
}

/// Among what is measured so far. Each comparison is repeated once at most.
std::optional<std::size_t> suspect_comparison(const Scheme& scheme, const Situation& situation,
                                              const Result& result) {
  for (const std::size_t suspect : suspect_comparisons(result)) {
    const std::size_t row = suspect - scheme.comparisons[suspect].pair;
    const auto was_repeated = [row](const Entry& entry) {
      return entry.label == void_cause::residual && entry.comparison == static_cast<int>(row) + 1;
    };
    if (std::ranges::count(situation.loaded, row) > 0 &&
        std::ranges::none_of(situation.run->progress.voided(), was_repeated))
      return row;
  }
  return std::nullopt;
}

}  // namespace

Outlook look_ahead(const Scheme& scheme, const Situation& situation) {
  std::vector<int> assumed;
  for (std::size_t row = 0; row < scheme.comparisons.size(); ++row)
    assumed.push_back(std::max(cycles_had(scheme, situation, row), 1));
  const std::vector<int> had = assumed;
  Mass sd = assumed_reading_sd(scheme).value();
  Outlook outlook{.result = predict(scheme, assumed, sd, situation.run)};
  if (!planning_process(scheme).reading_sd) sd = observed_reading_sd(outlook.result).value_or(sd);

  // The estimator follows the cycles of what is still to come, and they follow it.
  const auto is_to_come = [&](std::size_t row) {
    return scheme.comparisons[row].to_measure() &&
           !outlook.result.scheme.comparisons[row].to_measure();
  };
  bool any_to_come = false;
  for (std::size_t row = 0; row < had.size(); ++row) any_to_come = any_to_come || is_to_come(row);
  for (int rounds = any_to_come ? 4 : 1; rounds > 0; --rounds) {
    if (any_to_come) outlook.result = predict(scheme, assumed, sd, situation.run);
    outlook.allocation = allocate(allotment_of(scheme, situation, outlook.result, assumed));
    for (std::size_t row = 0; row < had.size(); ++row) {
      if (is_to_come(row)) assumed[row] = outlook.allocation.cycles[row];
    }
  }
  if (any_to_come) outlook.result = predict(scheme, assumed, sd, situation.run);
  for (std::size_t row = 0; row < had.size(); ++row) {
    outlook.extra_cycles += outlook.allocation.cycles[row] - had[row];
    outlook.extra_time += (outlook.allocation.cycles[row] - had[row]) *
                          cycle_time(scheme, scheme.comparisons[row], situation.pace);
  }
  return outlook;
}

Decision decide(const Scheme& scheme, const Situation& situation) {
  const Outlook outlook = look_ahead(scheme, situation);
  Decision decision{.extra_time = outlook.extra_time, .extra_cycles = outlook.extra_cycles};
  const auto had = [&](std::size_t row) { return cycles_had(scheme, situation, row); };
  const auto lack = [&](std::size_t row) {
    return static_cast<double>(outlook.allocation.cycles[row]) / had(row);
  };
  const std::size_t neediest = std::ranges::max(situation.loaded, {}, lack);
  if (lack(neediest) > 1) {
    // Half of what it lacks, since the scatter will be better known by then; but a series of RTR
    // cycles pays for its own drift, so not in ever smaller pieces.
    const int lacking = outlook.allocation.cycles[neediest] - had(neediest);
    decision.kind = Decision::Kind::more;
    decision.comparison = neediest;
    // Our choice: about half of what is lacking, because the scatter is then estimated again.
    decision.cycles =
        had(neediest) + std::min({lacking, std::max(lacking / 2, 4), 2 * had(neediest)});
    decision.reason =
        fmt::format("comparison {} gets {} more, since {}", neediest + 1,
                    count_of(static_cast<std::size_t>(decision.cycles - had(neediest)), "cycle"),
                    worst_of(outlook.result));
    return decision;
  }
  const auto suspect = scheme.guards.most_repeats > 0
                           ? suspect_comparison(scheme, situation, outlook.result)
                           : std::nullopt;
  if (suspect && had(*suspect) * cycle_time(scheme, scheme.comparisons[*suspect], situation.pace) <=
                     situation.time_left.value_or(Duration::max())) {
    decision.kind = Decision::Kind::repeat;
    decision.comparison = *suspect;
    decision.cycles = had(*suspect);
    decision.reason =
        fmt::format("comparison {} is repeated, since a failed test points to it", *suspect + 1);
    return decision;
  }
  constexpr std::array endings{
      "these comparisons have enough cycles for the target", "more cycles would gain less than 2 %",
      "the deadline leaves no time for more",
      "the comparisons that would reduce the uncertainty can get no more cycles"};
  const Ending ending = outlook.allocation.ending;
  const bool by_excess =
      ending == Ending::useless && std::get<DesignResult>(outlook.result.method).excess_is_evident;
  decision.reason = fmt::format(
      "enough: {}; {}",
      by_excess ? "the comparisons scatter among themselves, and more cycles cannot reduce that"
                : endings.at(static_cast<std::size_t>(ending)),
      worst_of(outlook.result));
  return decision;
}

}  // namespace borda
