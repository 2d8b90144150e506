#include "daemon/evaluation/comparison_data.h"

#include <fmt/format.h>

#include <cmath>

#include "core/statistics.h"
#include "daemon/evaluation/air_evaluation.h"
#include "daemon/evaluation/weighing_data.h"

namespace borda {
namespace {

bool are_alike(const Scheme& scheme, const Problem& problem, std::size_t i, std::size_t j) {
  const Comparison& one = scheme.comparisons[i];
  const Comparison& other = scheme.comparisons[j];
  const Mass load = nominal_of(one.a, scheme.lab.weights);
  // Within a makeweight of each other.
  return one.cycle == other.cycle && one.part == other.part &&
         one.sensitivity_weight == other.sensitivity_weight &&
         problem.observations[i].comparator == problem.observations[j].comparator &&
         abs(nominal_of(other.a, scheme.lab.weights) - load) < 0.01 * load;
}

struct BestScatter {
  PooledScatter scatter;
  std::size_t first = 0;  ///< The first comparison that shares it.
};

/// Each comparison's scatter, pooled with those of the same kind of cycle and nominal load. A few
/// cycles know their own scatter too poorly to be weighted by it.
std::vector<BestScatter> best_scatters(const Scheme& scheme, const Problem& problem,
                                       const std::vector<WeighingData>& data) {
  std::vector<BestScatter> best(data.size());
  std::vector<std::vector<std::size_t>> groups;
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (!data[i].reduction || scheme.comparisons[i].pair > 0) continue;
    auto group = std::ranges::find_if(groups, [&](const std::vector<std::size_t>& members) {
      return scheme.pool_scatter && are_alike(scheme, problem, i, members.front());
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

void note_excess_scatter(std::size_t row, const Scatter& own, double factor, Mass stated,
                         Findings& findings) {
  if (own.dof == 0 || factor * own.sd <= std::sqrt(variance_ratio_limit(0.999, own.dof)) * stated) {
    return;
  }
  findings.add(finding::excess_scatter,
               fmt::format("The readings of comparison {} scatter more than its stated uncertainty "
                           "allows: they give {:.2g} mg, and {:.2g} mg is used.",
                           row + 1, (factor * own.sd).in(units::mg), stated.in(units::mg)),
               {.comparisons = {row}});
}

/// Leaves zero where nothing gives a repeatability.
void set_difference(const Scheme& scheme, std::size_t row, const WeighingData& data,
                    const BestScatter& best, Problem& problem, Findings& findings) {
  const Comparison& comparison = scheme.comparisons[row];
  Observation& observation = problem.observations[row];
  const ComparatorModel& comparator = problem.comparator_of(observation);
  double factor = 0;
  if (data.reduction) {
    factor = std::sqrt(data.reduction->variance_factors(comparison.pair, comparison.pair));
    add_correlations(comparison, row, *data.reduction, problem);
  }
  if (comparison.u) {
    observation.difference = *comparison.u;
    if (comparison.dof) observation.estimate = {fmt::format("u {}", row), *comparison.dof};
  } else if (comparator.within_sd) {
    observation.difference.u = *comparator.within_sd;
    if (const auto dof = comparator.within_dof) {
      observation.estimate = {"process of " + scheme.comparator_of(comparison)->name, *dof, true};
    }
  } else if (best.scatter.dof > 0) {
    observation.difference.u = factor * best.scatter.sd;
    observation.estimate = {fmt::format("scatter {}", best.first), best.scatter.dof};
  } else if (!scheme.solving.type_a_from_fit) {
    throw IncompleteRun(
        fmt::format("comparison {} was broken into pieces too short to show a scatter", row + 1));
  }
  observation.difference.value =
      data.reduction ? data.reduction->differences[comparison.pair] : *comparison.difference;
  if (data.reduction && (comparison.u || comparator.within_sd)) {
    note_excess_scatter(row, data.reduction->scatter, factor, observation.difference.u, findings);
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

/// As in the NIST Mass Code, the deflection is the mean over neighbouring comparisons of one load.
void set_sensitivities(const Scheme& scheme, const std::vector<WeighingData>& data,
                       Problem& problem) {
  for (std::size_t first = 0, end = 1; first < data.size(); first = end++) {
    const auto index = scheme.comparisons[first].sensitivity_weight;
    if (!index) continue;
    while (end < data.size() && are_alike(scheme, problem, first, end)) ++end;
    const auto count = static_cast<double>(end - first);
    Mass deflection;
    double variance_mg2 = 0;
    for (std::size_t row = first; row < end; ++row) {
      deflection += data[row].reduction->deflection / count;
      variance_mg2 += 5 * std::pow(problem.observations[row].difference.u.in(units::mg) / count, 2);
    }
    if (deflection == Mass{}) {
      throw ModelError(
          fmt::format("the sensitivity weight of comparison {} moved no reading", first + 1));
    }
    const Weight& weight = scheme.lab.weights[*index];
    const Mass mass = weight.nominal + certified_correction(weight).value();
    const Volume volume =
        weight.has_volume() ? volume_of(weight, mass).value : mass / conventional_density;
    const double of_weight = (weight.mass ? weight.mass : weight.conventional_mass)->u.in(mass);
    const double of_readings = std::sqrt(variance_mg2) / deflection.in(units::mg);
    for (std::size_t row = first; row < end; ++row) {
      const std::optional<Air>& air = problem.observations[row].air;
      const Fraction factor = (mass - (air ? air->density * volume : Mass{})) / deflection;
      problem.observations[row].sensitivity = {
          {factor, abs(factor) * of_weight}, factor * of_readings, std::to_string(first)};
    }
  }
}

}  // namespace

std::vector<ComparisonDetail> fill_observations(const Scheme& scheme, const RunRecord* record,
                                                Problem& problem, Findings& findings) {
  std::vector<WeighingData> data;
  for (std::size_t row = 0; row < scheme.comparisons.size(); ++row) {
    data.push_back(weighing_data(scheme, row, record));
  }
  const std::vector<BestScatter> scatters = best_scatters(scheme, problem, data);

  std::vector<ComparisonDetail> details(data.size());
  for (std::size_t row = 0; row < data.size(); ++row) {
    const Comparison& comparison = scheme.comparisons[row];
    if (comparison.stored_row) continue;
    Observation& observation = problem.observations[row];
    observation.positions = data[row].positions;
    set_difference(scheme, row, data[row], scatters[row], problem, findings);
    details[row].cycles = data[row].cycles;
    if (comparison.pair == 0) details[row].readings = data[row].readings;
    if (const auto& reduction = data[row].reduction; reduction && reduction->scatter.dof > 0) {
      details[row].scatter = reduction->scatter;
    }
    if (comparison.cycle.kind == CycleKind::one_to_many && comparison.cycle.loads > 2 &&
        comparison.drift_order > 0) {
      findings.add(
          finding::drift_removed,
          "In AB1...BnA cycles each B is held against A at its own time. For OIML R 111's plain "
          "mean of both readings of A, which leaves the drift in, set 'drift: none'.",
          {.comparisons = {row}});
    }
    if (!scheme.corrections) continue;
    const TypedAir& air = data[row].air.value();
    observation.air = evaluate_air(air, scheme.lab.site, findings);
    observation.air->density = data[row].mean_density.value_or(observation.air->density);
    details[row].climate = air.climate();
  }
  if (scheme.solving.type_a_from_fit) weigh_equally_where_unknown(problem, scheme);
  set_sensitivities(scheme, data, problem);
  return details;
}

}  // namespace borda
