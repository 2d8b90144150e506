#include "daemon/evaluation/comparison_data.h"

#include <fmt/format.h>

#include <cmath>

#include "daemon/evaluation/air_evaluation.h"
#include "daemon/evaluation/repeatability.h"
#include "daemon/evaluation/result.h"

namespace borda {
namespace {

/// As in the NIST Mass Code, the deflection is the mean over neighbouring comparisons of one load.
void set_sensitivities(const Scheme& scheme, const std::vector<WeighingData>& data,
                       Problem& problem) {
  for (std::size_t first = 0, end = 1; first < data.size(); first = end++) {
    const auto index = scheme.comparisons[first].sensitivity_weight;
    if (!index) continue;
    while (end < data.size() &&
           scheme.are_alike(scheme.comparisons[first], scheme.comparisons[end]))
      ++end;
    const auto count = static_cast<double>(end - first);
    Mass deflection;
    for (std::size_t row = first; row < end; ++row)
      deflection += data[row].reduction->deflection / count;
    if (deflection == Mass{}) {
      throw ModelError(
          fmt::format("the sensitivity weight of comparison {} did not change the reading",
                      scheme.number_of(first)));
    }
    const Weight& weight = scheme.lab.weights[*index];
    const Mass mass = weight.nominal + certified_correction(weight).value();
    const Volume volume =
        weight.has_volume() ? volume_of(weight, mass).value : mass / conventional_density;
    const double of_weight = weight.known()->u.in(mass);
    for (std::size_t row = first; row < end; ++row) {
      const std::optional<Air>& air = problem.observations[row].air;
      const Mass added = scheme.is_conventional()
                             ? weight.nominal + conventional_correction(mass - weight.nominal,
                                                                        weight.nominal, volume)
                             : mass - (air ? air->density * volume : Mass{});
      const Fraction factor = added / deflection;
      problem.observations[row].sensitivity = {
          {factor, abs(factor) * of_weight}, {}, std::to_string(first)};
    }
  }
}

/// It follows from the repeatabilities, which in turn may need the sensitivities.
void set_deflection_uncertainties(const std::vector<WeighingData>& data, Problem& problem) {
  std::map<std::string, std::pair<Mass, double>> sums;  // Of the deflections and their variances.
  for (std::size_t row = 0; row < data.size(); ++row) {
    const Observation& one = problem.observations[row];
    if (!one.sensitivity) continue;
    auto& [deflection, variance_mg2] = sums[one.sensitivity->key];
    deflection += data[row].reduction->deflection;
    variance_mg2 += 5 * std::pow(one.difference.u.in(units::mg), 2);
  }
  for (Observation& one : problem.observations) {
    if (!one.sensitivity) continue;
    const auto& [deflection, variance_mg2] = sums[one.sensitivity->key];
    one.sensitivity->deflection_u =
        one.sensitivity->factor.value * (std::sqrt(variance_mg2) / deflection.in(units::mg));
  }
}

}  // namespace

std::vector<ComparisonDetail> fill_observations(const Scheme& scheme, const Result& measured,
                                                Problem& problem, Findings& findings) {
  std::vector<WeighingData> data;
  for (std::size_t row = 0; row < scheme.comparisons.size(); ++row) {
    data.push_back(weighing_data(scheme, row, measured.record_of(scheme.comparisons[row])));
  }

  std::vector<ComparisonDetail> details(data.size());
  for (std::size_t row = 0; row < data.size(); ++row) {
    const Comparison& comparison = scheme.comparisons[row];
    if (comparison.stored_row) continue;
    Observation& observation = problem.observations[row];
    observation.positions = data[row].positions;
    observation.difference.value = data[row].reduction
                                       ? data[row].reduction->differences[comparison.pair]
                                       : *comparison.difference;
    details[row].cycles = data[row].cycles;
    details[row].course = data[row].course;
    if (comparison.pair == 0) details[row].readings = data[row].readings;
    if (const auto& reduction = data[row].reduction; reduction && reduction->scatter.dof > 0) {
      details[row].scatter = reduction->scatter;
    }
    const auto is_too_short = [&](const Series& one) {
      return std::ssize(one) < std::ssize(comparison.loads) + comparison.drift_order;
    };
    if (std::ranges::any_of(details[row].readings, is_too_short)) {
      findings.add(
          finding::drift_order_lowered,
          fmt::format("An interruption has left a piece of the series of comparison {} that is too "
                      "short for its 'drift'. That piece is fitted with a drift of lower order.",
                      scheme.number_of(row)),
          {.comparisons = {row}});
    }
    if (comparison.cycle.kind == CycleKind::one_to_many && comparison.cycle.loads > 2 &&
        comparison.drift_order > 0) {
      findings.add(finding::drift_removed,
                   "In AB1...BnA cycles, Borda corrects each B for the drift between the two "
                   "readings of A. OIML R 111 uses the plain mean of those two readings instead. "
                   "To get that, set 'drift: none'.",
                   {.comparisons = {row}});
    }
    if (!scheme.uses_air(comparison)) continue;
    const TypedAir& air = data[row].air.value();
    observation.air = evaluate_air(air, scheme.lab.site, findings);
    observation.air->density = data[row].mean_density.value_or(observation.air->density);
    details[row].climate = air.climate();
  }
  set_sensitivities(scheme, data, problem);
  set_repeatabilities(scheme, data, problem, findings);
  set_deflection_uncertainties(data, problem);
  return details;
}

}  // namespace borda
