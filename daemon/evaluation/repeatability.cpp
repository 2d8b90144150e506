#include "daemon/evaluation/repeatability.h"

#include <fmt/format.h>

#include <cmath>

#include "core/corrections.h"
#include "core/design.h"
#include "daemon/evaluation/stated_scatter.h"
#include "daemon/model/finding_kinds.h"

namespace borda {
namespace {

struct BestScatter {
  PooledScatter scatter;
  std::size_t first = 0;  ///< The first comparison that shares it.
};

/// Each comparison's scatter, pooled with those of the same kind of cycle and nominal load. A few
/// cycles know their own scatter too poorly to be weighted by it.
std::vector<BestScatter> best_scatters(const Scheme& scheme, std::span<const WeighingData> data,
                                       Findings& findings) {
  std::vector<BestScatter> best(data.size());
  std::vector<std::vector<std::size_t>> groups;
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (!data[i].reduction || scheme.comparisons[i].pair > 0) continue;
    auto group = std::ranges::find_if(groups, [&](const std::vector<std::size_t>& members) {
      return scheme.pool_scatter &&
             scheme.are_alike(scheme.comparisons[i], scheme.comparisons[members.front()]);
    });
    if (group == groups.end()) group = groups.emplace(group);
    group->push_back(i);
  }
  for (const std::vector<std::size_t>& members : groups) {
    std::vector<Scatter> own;
    std::vector<Scatter> at_first;
    for (const std::size_t i : members) {
      own.push_back(data[i].reduction->scatter);
      at_first.push_back(data[i].first_scatter.value_or(Scatter{}));
    }
    const std::vector<PooledScatter> pooled = pool(own);
    const std::vector<PooledScatter> floors = pool(at_first);
    for (std::size_t k = 0; k < members.size(); ++k) {
      const auto first =
          std::ranges::find(pooled, pooled[k].sd, &PooledScatter::sd) - pooled.begin();
      best[members[k]] = {pooled[k], members[static_cast<std::size_t>(first)]};
      // A run to a target stops sooner when its scatter happens to look small. That of its first
      // cycles was fixed before any such decision, so no less than that is stated.
      if (floors[k].dof > 0) best[members[k]].scatter.sd = std::max(pooled[k].sd, floors[k].sd);
      if (best[members[k]].scatter.sd > notable_growth * pooled[k].sd) {
        findings.add(
            finding::first_scatter_kept,
            "The first cycles scattered more than the later ones. A run to a target never states a "
            "smaller scatter than that of its first cycles, so that larger scatter is used.",
            {.comparisons = {members[k]}});
      }
      if (pooled[k].apart > 0) {
        findings.add(finding::scatter_apart,
                     fmt::format("Comparison {} scatters more than similar comparisons, so its own "
                                 "standard deviation is used in place of the pooled one.",
                                 scheme.number_of(members[k])),
                     {.comparisons = {members[k]}});
      }
    }
  }
  for (std::size_t i = 0; i < data.size(); ++i) best[i] = best[i - scheme.comparisons[i].pair];
  return best;
}

/// Differences from one weighing of several loads share their readings.
void add_correlations(const Comparison& comparison, std::size_t row, const Reduction& reduction,
                      Problem& problem) {
  const linear::Matrix& factors = reduction.variance_factors;
  const std::size_t own = comparison.pair;
  for (std::size_t other = 0; other < own; ++other) {
    problem.difference_correlations.push_back(
        {row - own + other, row,
         factors(own, other) / std::sqrt(factors(own, own) * factors(other, other))});
  }
}

void take_accepted(const Scheme& scheme, std::size_t row, int cycles, Observation& observation,
                   Findings& findings) {
  const Comparison& comparison = scheme.comparisons[row];
  const AcceptedProcess process = scheme.process_of(comparison);
  const std::string& name = scheme.comparator_of(comparison)->name;
  observation.accepted_sd = process.within_sd_for(cycles);
  observation.difference.u = observation.accepted_sd.value() / observation.scale();
  if (const auto dof = process.within_dof) {
    observation.estimate = {
        fmt::format("process of {} at {}", name, process.up_to.value_or(Mass{}).in(units::mg)),
        *dof, true};
  }
  if ((cycles > 0) == process.within_cycles.has_value()) return;
  findings.add(finding::within_cycles_unknown,
               cycles > 0 ? fmt::format("The 'within_sd' of {} has no 'within_cycles', so it is "
                                        "used unchanged for any number of cycles.",
                                        name)
                          : fmt::format("A difference has no 'cycles', so it is assumed to have as "
                                        "many as the 'within_cycles' of {}.",
                                        name),
               {.comparisons = {row}, .instrument = name});
}

/// Leaves zero where nothing gives a repeatability.
void set_repeatability(const Scheme& scheme, std::size_t row, const WeighingData& data,
                       const BestScatter& best, Problem& problem, Findings& findings) {
  const Comparison& comparison = scheme.comparisons[row];
  Observation& observation = problem.observations[row];
  if (data.reduction) add_correlations(comparison, row, *data.reduction, problem);
  if (comparison.u) {
    observation.difference = {observation.difference.value, comparison.u->u, comparison.u->shape};
    if (comparison.dof) observation.estimate = {fmt::format("u {}", row), *comparison.dof};
  } else if (scheme.process_of(comparison).within_sd) {
    take_accepted(scheme, row, data.reduction ? data.cycles : comparison.stated_cycles, observation,
                  findings);
  } else if (best.scatter.dof > 0) {
    observation.difference.u = data.reduction->u_factor(comparison.pair) * best.scatter.sd;
    observation.estimate = {fmt::format("scatter {}", best.first), best.scatter.dof};
  } else if (!scheme.solving.type_a_from_fit) {
    throw IncompleteRun(
        fmt::format("interruptions have broken comparison {} into pieces that are too short to "
                    "give a standard deviation",
                    scheme.number_of(row)));
  }
}

/// A comparison that is only foreseen is taken to scatter like the last that its part has.
void set_cycle_sds(const Scheme& scheme, std::span<const BestScatter> best, std::size_t part,
                   Problem& problem) {
  std::vector<std::size_t> rows;
  std::vector<PooledScatter> scatters;
  for (const std::size_t row : rows_of(problem, part)) {
    const Observation& one = problem.observations[row];
    const Mass sd = hypot(best[row].scatter.sd, resolution_u(problem.comparator_of(one)));
    if (scheme.comparisons[row].u || one.accepted_sd || best[row].scatter.dof == 0 || sd == Mass{})
      continue;
    rows.push_back(row);
    scatters.push_back({one.scale() * sd, best[row].scatter.dof});
  }
  if (rows.empty()) return;
  const std::vector<Mass> sds = without_chance(scatters);
  for (std::size_t k = 0; k < rows.size(); ++k) problem.observations[rows[k]].cycle_sd = sds[k];
  for (Observation& one : problem.observations) {
    if (one.foreseen && one.part == part && !one.accepted_sd) one.cycle_sd = sds.back();
  }
}

/// For a fit that is to find the size: in a part where some comparison has no repeatability of its
/// own, all weigh the same.
void weigh_equally_where_unknown(Problem& problem, const Scheme& scheme) {
  for (std::size_t part = 0; part < scheme.parts.size(); ++part) {
    const auto lacks_one = [part](const Observation& one) {
      return one.part == part && one.difference.u == Mass{};
    };
    if (std::ranges::none_of(problem.observations, lacks_one)) continue;
    for (Observation& one : problem.observations) {
      if (one.part == part) one.difference.u = units::ug;
    }
  }
}

}  // namespace

void set_repeatabilities(const Scheme& scheme, std::span<const WeighingData> data, Problem& problem,
                         Findings& findings) {
  const std::vector<BestScatter> scatters = best_scatters(scheme, data, findings);
  for (std::size_t row = 0; row < data.size(); ++row) {
    if (!scheme.comparisons[row].stored_row)
      set_repeatability(scheme, row, data[row], scatters[row], problem, findings);
  }
  for (std::size_t part = 0; part < scheme.parts.size(); ++part)
    set_cycle_sds(scheme, scatters, part, problem);
  hold_against_stated_scatter(scheme, data, problem, findings);
  if (scheme.solving.type_a_from_fit) weigh_equally_where_unknown(problem, scheme);
}

}  // namespace borda
