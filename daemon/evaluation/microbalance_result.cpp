#include <fmt/format.h>

#include "daemon/evaluation/air_evaluation.h"
#include "daemon/evaluation/result.h"
#include "daemon/evaluation/sequence_data.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

std::vector<LoadedCycle> loaded_cycles(const Scheme& scheme, const RunRecord* record,
                                       Findings& findings) {
  const std::size_t rows = scheme.load_table.size();
  std::vector<LoadedCycle> cycles(rows);
  std::vector<std::vector<TypedAir>> airs(rows);
  for (std::size_t index = 0, done = 0; index < scheme.sequences.size(); ++index) {
    const SequenceData data = sequence_data(scheme, index, record);
    for (std::size_t cycle = 0; 3 * cycle < data.readings.size(); ++cycle, ++done) {
      cycles[done % rows].indications.push_back(net_reading(data.readings, cycle));
      if (!data.air.empty()) airs[done % rows].push_back(data.air[3 * cycle + 1]);
    }
  }
  for (std::size_t row = 0; row < rows; ++row) {
    cycles[row].load = scheme.in_problem(scheme.load_table[row]);
    if (!airs[row].empty())
      cycles[row].air = evaluate_air(mean_air(airs[row]), scheme.lab.site, findings);
  }
  return cycles;
}

/// The guide turns every misfit into uncertainty, so a wrong weight would pass for a poor balance.
void add_wrong_loads(const MicrobalanceResult& found, Result& result) {
  const Scheme& scheme = result.scheme;
  for (std::size_t row = 0; row < found.cycles.size(); ++row) {
    const Load& load = scheme.load_table[row];
    const Mass limit = scheme.wrong_weight_limit(nominal_of(load, scheme.lab.weights));
    const auto [least, most] = std::ranges::minmax(found.cycles[row].indications);
    const Mass off = std::max(most - least, abs(found.solution.residuals[row]));
    if (off <= limit) continue;
    result.findings.add(finding::wrong_weight,
                        fmt::format("Cycle {}, {}, is {:.2g} mg away from {}, and the limit is "
                                    "{:.2g} mg. A wrong weight may have been on the pan.",
                                    row + 1, name_of(load, scheme.lab), off.in(units::mg),
                                    most - least > limit ? "itself in another series" : "the fit",
                                    limit.in(units::mg)),
                        {.weights = ids_of(load, scheme.lab.weights)});
  }
}

void note_double_counting(const MicrobalanceSolution& solution, Findings& findings) {
  const auto is_widened = [](const ErrorOfIndication& one) {
    return one.error.u >
           notable_growth * one.error.u_without({Source::repeatability, Source::resolution});
  };
  if (!solution.fit_sd || std::ranges::none_of(solution.errors, is_widened)) return;
  findings.add(finding::scatter_counted_twice,
               "The budgets follow the SIM guide, which adds repeatability and resolution to the "
               "residuals, although the residuals already include both. That increases some "
               "uncertainties by more than 10 %. With 'type_a: fit' they are counted only once.");
}

}  // namespace

void evaluate_microbalance(Result& result) {
  Findings& findings = result.findings;
  const Scheme& scheme = result.scheme;
  Problem known = problem_of(scheme);
  known.comparators = {scheme.comparator.value().model};
  MicrobalanceResult found{loaded_cycles(scheme, result.run ? &*result.run : nullptr, findings)};
  found.solution = solve_microbalance(known, found.cycles, scheme.solving.type_a_from_fit);

  const std::size_t count = known.weights.size();
  const std::size_t first = found.solution.errors.size();
  result.covariance_mg2 = {count, count};
  for (WeightIndex index = 0; index < count; ++index) {
    const Weight& weight = known.weights[index];
    const Assessed& value = found.solution.conventional_corrections[index];
    WeightResult& one =
        result.weights.emplace_back(WeightResult{weight, known.roles[index], {}, value});
    if (weight.has_volume()) one.volume = volume_of(weight, weight.nominal);
    if (one.role == Role::check) {
      const Mass stated = conventional_correction(
          certified_correction(weight).value(), weight.nominal,
          one.volume ? one.volume->value : weight.nominal / conventional_density);
      one.agreement = agreement_of(value, {stated, weight.known()->u});
    }
    one.judge_class(scheme.lab.site);
    for (WeightIndex other = 0; other < count; ++other) {
      result.covariance_mg2(index, other) =
          found.solution.covariance_mg2(first + index, first + other);
    }
  }
  add_wrong_loads(found, result);
  note_double_counting(found.solution, findings);
  note_exact_values(scheme, findings);
  if (found.cycles[0].indications.size() == 1)
    findings.add(finding::one_series,
                 "Only one series was weighed, so the repeatability cannot be calculated. The SIM "
                 "guide requires three series.");
  if (std::ranges::count(known.roles, Role::reference) > 1)
    findings.add(finding::references_independent, "The references are taken as independent.");
  if (scheme.procedure.adjust == Adjusting::none)
    findings.add(finding::balance_not_adjusted,
                 "The SIM guide requires an adjustment of the balance before each test point. In "
                 "this calibration, the balance was not adjusted.");
  result.method = std::move(found);
}

}  // namespace borda
