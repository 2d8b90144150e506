#include <fmt/format.h>

#include "core/corrections.h"
#include "core/statistics.h"
#include "daemon/evaluation/air_evaluation.h"
#include "daemon/evaluation/result.h"
#include "daemon/evaluation/sequence_data.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

std::string in_milligrams(Mass value, Mass u) {
  return format_mg(value, decimals_for(u)) + " mg";
}

Mass largest_of(const std::vector<Mass>& values) {
  return abs(std::ranges::max(values, {}, [](Mass value) { return abs(value); }));
}

/// A load's mass less the air that it displaces. Without a volume, it is taken for steel.
Uncertain<Mass> weight_in_air(const Load& load, const Lab& lab, Density air) {
  Uncertain<Mass> sum{};
  for (const WeightIndex index : load.weights) {
    const Weight& weight = lab.weights[index];
    const Mass mass = weight.nominal + certified_correction(weight).value();
    sum.value += mass - air * (weight.has_volume() ? volume_of(weight, mass).value
                                                   : mass / conventional_density);
    sum.u += weight.known()->u;
  }
  return sum;
}

Density air_at(const SequenceData& data, std::size_t reading) {
  return data.air.empty() ? conventional_air : density_of(data.air[reading]);
}

void add_linearity(const Scheme& scheme, const Sequence& test, const SequenceData& data,
                   AssessmentResult& found) {
  std::vector<Mass> loads;
  std::vector<Mass> errors;
  for (std::size_t cycle = 0; 3 * cycle < data.readings.size(); ++cycle) {
    const Density air = air_at(data, 3 * cycle + 1);
    // What a balance that is adjusted with steel should show.
    loads.push_back(weight_in_air(test.weighings[3 * cycle + 1].load, scheme.lab, air).value /
                    (1 - air.in(conventional_density)));
    errors.push_back(net_reading(data.readings, cycle) - loads.back());
  }
  const Linearity line = linearity_of(loads, errors);
  found.scale_error = line.scale_error;
  for (std::size_t i = 0; i < loads.size(); ++i) {
    found.linearity.push_back(
        {name_of(test.weighings[3 * i + 1].load, scheme.lab), errors[i], line.deviations[i]});
  }
  const Mass worst = largest_of(line.deviations);
  found.lab_lines.push_back(
      fmt::format("linearity_u: {{half_width: {}}}  # Over the whole range, so an upper bound.",
                  in_milligrams(worst, worst)));
}

void add_sensitivity(const Scheme& scheme, const Sequence& test, const SequenceData& data,
                     AssessmentResult& found) {
  Load small = test.weighings[1].load;
  std::erase_if(small.weights,
                [&](WeightIndex index) { return test.weighings[0].load.holds(index); });
  std::vector<Mass> deflections;
  for (std::size_t i = 0; i < data.readings.size(); i += 4) {
    const std::vector<Mass>& r = data.readings;
    deflections.push_back((r[i + 1] + r[i + 2] - r[i] - r[i + 3]) / 2);
  }
  const Sample sample = describe_sample(deflections);
  if (sample.mean <= Mass{})
    throw ModelError("the sensitivity weight has not raised the indication");
  const Uncertain<Mass> added =
      weight_in_air(small, scheme.lab, air_at(data, data.readings.size() / 2));
  const Mass rounding = scheme.comparator ? resolution_u(scheme.comparator->model) : Mass{};
  const double relative_u =
      std::hypot(added.u.in(added.value), sample.sd.in(sample.mean) / std::sqrt(sample.dof + 1.0),
                 rounding.in(sample.mean));
  const Fraction factor = added.value / sample.mean;
  found.sensitivity = {factor, factor * relative_u};
  found.lab_lines.push_back(fmt::format("sensitivity: {{value: {:.8f}, u: {:.2g}}}",
                                        factor.in(units::one),
                                        (factor * relative_u).in(units::one)));
}

void add_test(const Scheme& scheme, const Sequence& test, const SequenceData& data,
              AssessmentResult& found) {
  using Kind = Sequence::Kind;
  if (test.kind == Kind::linearity) return add_linearity(scheme, test, data, found);
  if (test.kind == Kind::sensitivity) return add_sensitivity(scheme, test, data, found);
  if (test.kind == Kind::repeatability) {
    return found.repeatability.push_back(
        {name_of(test.weighings[0].load, scheme.lab), false, repeatability_of(data.readings)});
  }
  const bool off_centre = test.kind == Kind::eccentricity;
  const std::vector<Mass> values =
      off_centre ? eccentricity_of(data.readings) : hysteresis_of(data.readings);
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Weighing& weighing = test.weighings[i + 1];
    (off_centre ? found.eccentricity : found.hysteresis)
        .push_back({off_centre ? weighing.where : name_of(weighing.load, scheme.lab), values[i]});
  }
  if (!off_centre) return;
  const Mass worst = largest_of(values);
  found.lab_lines.push_back(
      fmt::format("eccentricity_u: {{half_width: {}}}  # At the pan's edge, so an upper bound.",
                  in_milligrams(worst, worst)));
}

void add_measurement(const Scheme& scheme, const Problem& problem, AssessmentResult& found) {
  const Comparison& comparison = scheme.comparisons[0];
  const ComparisonDetail& detail = found.details[0];
  const std::size_t length = comparison.cycle.order().size();
  std::vector<Mass> differences;
  for (const Series& series : detail.readings) {
    for (auto first = series.begin(); static_cast<std::size_t>(series.end() - first) >= length;
         first += std::ptrdiff_t(length) - 1) {
      differences.push_back(differences_from_a({first, first + std::ptrdiff_t(length)}).front());
    }
  }
  found.repeatability.push_back(
      {name_of(comparison, scheme.lab), true, repeatability_of(differences)});
  const Observation& observation = problem.observations[0];
  if (!observation.estimate || observation.difference.u == Mass{}) return;
  found.lab_lines.push_back(fmt::format(
      "process: {{within_sd: {}, within_dof: {:g}, within_cycles: {}}}  # Of {} cycles.",
      in_milligrams(observation.difference.u, observation.difference.u), observation.estimate->dof,
      detail.cycles, comparison.cycle.name()));
}

/// With the loads interchanged, the positions' own difference changes its sign.
void add_positions(const Problem& problem, std::size_t first, AssessmentResult& found) {
  const std::vector<Mass> masses = nominals_of(problem.weights);
  if (first < problem.observations.size()) found.lab_lines.emplace_back("position_corrections:");
  for (std::size_t row = first; row < problem.observations.size(); row += 2) {
    const Observation& one = problem.observations[row];
    const Observation& swapped = problem.observations[row + 1];
    const Corrections applied = correct(one, problem, masses);
    const Mass value =
        (correct(swapped, problem, masses).corrected - applied.corrected) / (2 * applied.factor);
    const Mass u = std::hypot(scatter_u(one, problem).in(units::mg),
                              scatter_u(swapped, problem).in(units::mg)) /
                   2 * units::mg;
    const std::string pair = fmt::format("[{}, {}]", one.positions.value().a, one.positions->b);
    found.positions.push_back({pair, value, u});
    found.lab_lines.push_back(fmt::format("  - {{positions: {}, correction: {{value: {}, u: {}}}}}",
                                          pair, in_milligrams(value, u), in_milligrams(u, u)));
  }
}

}  // namespace

void evaluate_assessment(Result& result) {
  Findings& findings = result.findings;
  // What the lab file says of the comparator so far is what is being tested.
  Scheme scheme = result.scheme;
  if (scheme.comparator) scheme.comparator->model = {scheme.comparator->model.resolution};
  scheme.pool_scatter = true;
  const RunRecord* record = result.run ? &*result.run : nullptr;

  AssessmentResult found;
  for (std::size_t index = 0; index < scheme.sequences.size(); ++index) {
    const Sequence& test = scheme.sequences[index];
    const SequenceData data = sequence_data(scheme, index, record);
    add_test(scheme, test, data, found);
    if (data.air.empty() &&
        (test.kind == Sequence::Kind::linearity || test.kind == Sequence::Kind::sensitivity)) {
      findings.add(finding::air_conventional,
                   "No air is given, so the air density is assumed to be 1.2 kg/m³ for the weights "
                   "of known mass.");
    }
  }
  Problem problem = problem_of(scheme);
  found.details = fill_observations(scheme, result, problem, findings);
  if (scheme.assesses_measurement) add_measurement(scheme, problem, found);
  add_positions(problem, scheme.assesses_measurement ? 1 : 0, found);
  findings.add(finding::no_limits,
               "An assessment has no limits to meet. Its verdict means only that all of its tests "
               "are complete.");
  result.method = std::move(found);
}

}  // namespace borda
