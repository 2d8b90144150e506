#include "daemon/model/legs.h"

#include <algorithm>

namespace borda {
namespace {

/// Those weights of these rows that the first `legs` legs leave at another comparator.
std::map<WeightIndex, std::string> arrivals_of(const Scheme& job, std::size_t legs,
                                               const std::set<std::size_t>& rows,
                                               const Setup& setup) {
  std::map<WeightIndex, std::string> places;
  for (std::size_t leg = 0; leg < legs; ++leg) {
    for (const WeightIndex weight : weights_in(job, rows_of_leg(job, leg)))
      places[weight] = job.legs[leg].setup.comparator.value_or(ComparatorSpec{}).name;
  }
  const std::set<WeightIndex> needed = weights_in(job, rows);
  const std::string here = setup.comparator ? setup.comparator->name : "";
  std::erase_if(places,
                [&](const auto& one) { return !needed.contains(one.first) || one.second == here; });
  return places;
}

/// `legs` are those that have been measured before it.
Scheme scheme_of_rows(const Scheme& whole, const std::set<std::size_t>& rows, std::size_t legs) {
  Scheme run = whole;
  if (whole.is_job()) run.take(whole.legs[whole.comparisons[*rows.begin()].leg].setup);
  run.procedure.arrivals = arrivals_of(whole, legs, rows, run.setup());
  run.legs.clear();
  for (std::size_t row = 0; row < run.comparisons.size(); ++row) {
    run.comparisons[row].elsewhere = !rows.contains(row);
    if (rows.contains(row)) run.comparisons[row].comparator.reset();
  }
  return run;
}

void drop_empty_parts(Scheme& scheme) {
  std::map<std::size_t, std::size_t> places;
  for (const Comparison& one : scheme.comparisons) places[one.part];
  std::vector<Part> parts;
  for (auto& [before, place] : places) {
    place = parts.size();
    parts.push_back(scheme.parts[before]);
  }
  scheme.parts = std::move(parts);
  for (Comparison& one : scheme.comparisons) one.part = places.at(one.part);
}

void drop_unweighed(Scheme& scheme) {
  const auto is_gone = [&scheme](WeightIndex weight) {
    return std::ranges::none_of(scheme.comparisons, [weight](const Comparison& one) {
      return one.a.holds(weight) || one.b.holds(weight);
    });
  };
  const auto is_of_gone = [&is_gone](const auto& entry) { return is_gone(entry.first); };
  std::erase_if(scheme.roles, is_of_gone);
  for (ExtraTerm& term : scheme.extra_terms) std::erase_if(term.u, is_of_gone);
  std::erase_if(scheme.combinations, [&](const Combination& one) {
    return std::ranges::any_of(one.a.weights, is_gone) ||
           std::ranges::any_of(one.b.weights, is_gone);
  });
}

/// Loads that have stood on one position each show nothing of their positions' errors.
void drop_unmade_interchanges(Scheme& scheme, const std::set<std::size_t>& planned_groups) {
  std::map<std::size_t, std::set<bool>> kinds;
  for (const Comparison& one : scheme.comparisons) {
    if (one.interchange) kinds[one.interchange->group].insert(one.is_repeat());
  }
  for (Comparison& one : scheme.comparisons) {
    if (one.interchange && planned_groups.contains(one.interchange->group) &&
        kinds[one.interchange->group].size() == 1)
      one.interchange.reset();
  }
}

}  // namespace

std::set<std::size_t> rows_of_leg(const Scheme& job, std::size_t leg) {
  std::set<std::size_t> rows;
  for (std::size_t row = 0; row < job.comparisons.size(); ++row) {
    if (job.comparisons[row].to_measure() && job.comparisons[row].leg == leg) rows.insert(row);
  }
  return rows;
}

std::set<WeightIndex> weights_in(const Scheme& scheme, const std::set<std::size_t>& rows) {
  std::set<WeightIndex> weights;
  for (const std::size_t row : rows) {
    const Comparison& one = scheme.comparisons[row];
    for (const Load* load : {&one.a, &one.b})
      weights.insert(load->weights.begin(), load->weights.end());
    if (one.sensitivity_weight) weights.insert(*one.sensitivity_weight);
  }
  return weights;
}

Scheme scheme_of_leg(const Scheme& job, std::size_t leg) {
  Scheme run = scheme_of_rows(job, rows_of_leg(job, leg), leg);
  run.simulation.stream = leg + 1;
  return run;
}

std::set<std::size_t> rows_of_weighing(const Scheme& scheme, std::size_t row) {
  const Comparison& own = scheme.comparisons[row];
  std::set<std::size_t> rows;
  for (std::size_t pair = 0; pair + 1 < own.cycle.loads; ++pair) rows.insert(row - own.pair + pair);
  return rows;
}

Scheme scheme_of_repeat(const Scheme& whole, std::size_t row, int cycles) {
  const std::set<std::size_t> rows = rows_of_weighing(whole, row);
  Scheme run = scheme_of_rows(whole, rows, whole.legs.size());
  run.procedure.loading.reset();
  run.target.reset();
  run.simulation.stream = whole.legs.size() + 1 + row;
  for (const std::size_t own : rows) {
    Comparison& one = run.comparisons[own];
    one.cycles = cycles;
    if (one.interchange && rows.size() == 1) one.positions = one.interchange->positions;
    one.interchange.reset();
  }
  return run;
}

std::vector<Scheme> runs_of(const Scheme& scheme) {
  if (!scheme.is_job()) return {scheme};
  std::vector<Scheme> runs;
  for (std::size_t leg = 0; leg < scheme.legs.size(); ++leg)
    runs.push_back(scheme_of_leg(scheme, leg));
  return runs;
}

void leave_out(Scheme& scheme, const std::set<std::size_t>& rows) {
  if (rows.empty()) return;
  std::vector<Comparison> kept;
  std::set<std::size_t> planned_groups;
  for (std::size_t row = 0; row < scheme.comparisons.size(); ++row) {
    Comparison one = scheme.comparisons[row];
    one.written_row = scheme.number_of(row) - 1;
    if (one.is_repeat()) planned_groups.insert(one.interchange->group);
    if (!rows.contains(row)) kept.push_back(std::move(one));
  }
  scheme.comparisons = std::move(kept);
  drop_unmade_interchanges(scheme, planned_groups);
  drop_empty_parts(scheme);
  drop_unweighed(scheme);
}

}  // namespace borda
