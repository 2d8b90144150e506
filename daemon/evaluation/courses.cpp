#include "daemon/evaluation/courses.h"

#include <fmt/core.h>

#include <cmath>
#include <numeric>
#include <set>

#include "core/design.h"
#include "core/risks.h"
#include "core/units.h"
#include "daemon/evaluation/result.h"
#include "daemon/evaluation/subjects.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

std::vector<std::size_t> rows_with_course(const Scheme& scheme,
                                          std::span<const ComparisonDetail> details) {
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < details.size(); ++row) {
    if (details[row].course && !scheme.comparisons[row].stored_row) rows.push_back(row);
  }
  return rows;
}

/// The ids of the weights in the comparisons that this run has made with a load of that name.
std::set<std::string> weighed_with(const std::string& name, const RunRecord& run,
                                   const Result& result) {
  const Lab& lab = result.scheme.lab;
  std::set<std::string> ids;
  for (const Comparison& one : result.scheme.comparisons) {
    const auto is_it = [&](const Load& load) { return name_of(load, lab) == name; };
    if (!one.to_measure() || result.record_of(one) != &run ||
        std::ranges::none_of(one.loads, is_it))
      continue;
    for (const Load& load : one.loads)
      std::ranges::copy(ids_of(load, lab.weights), std::inserter(ids, ids.end()));
  }
  return ids;
}

}  // namespace

void fail_if_unsettled(Result& result) {
  for (const MeasuredBy& measured : result.runs()) {
    for (const Entry& event : measured.run.events) {
      if (event.kind != EntryKind::decision || event.label != "unsettled") continue;
      const std::size_t blank = event.raw.find(' ');
      const Mass remaining = parse_decimal(event.raw.substr(0, blank)).value() * units::mg;
      const std::string load = event.raw.substr(blank + 1);
      const std::set<std::string> weighed = weighed_with(load, measured.run, result);
      std::vector<std::string> moved;
      for (const WeightResult& one : result.weights) {
        const std::optional<Assessed>& value = one.main_value();
        if (is_calibrated(one.role) && weighed.contains(one.weight.id) && value &&
            remaining > value->u)
          moved.push_back(one.weight.id);
      }
      if (moved.empty()) continue;
      result.findings.add(
          finding::load_not_settled,
          fmt::format("{} had not settled when the cycles began to count. Its remaining drift of "
                      "{} is larger than the standard uncertainty of {}. Repeat the run when the "
                      "weights have reached the temperature of the room.",
                      load, format_roughly(remaining), list_of(moved)),
          {.run = measured.run.id, .weights = moved});
    }
  }
}

void add_settling(const Scheme& scheme, std::span<const ComparisonDetail> details, Problem& problem,
                  Findings& findings) {
  std::vector<std::size_t> rows = rows_with_course(scheme, details);
  if (rows.empty() || scheme.convection.u(units::kg) > Mass{}) return;
  std::vector<std::size_t> all(problem.observations.size());
  std::iota(all.begin(), all.end(), std::size_t{0});
  const linear::Factorised comparisons(design_of(alone(problem, all)).matrix);
  std::erase_if(rows, [&](std::size_t row) {
    return comparisons.checks(row) || problem.observations[row].cycle_sd == Mass{};
  });
  for (const std::size_t row : rows) {
    Observation& one = problem.observations[row];
    const Course& course = details[row].course.value();
    const Mass u = one.scale() *
                   course.settling_u(risk::chance_as_settling / static_cast<double>(rows.size()));
    if (u == Mass{}) continue;
    one.found[Source::settling] = {u, {fmt::format("trend {}", row), course.cycles - 2.0}};
    findings.add(
        finding::settling_allowed,
        fmt::format("The difference of {} moved by {} during its cycles. That may be chance, or a "
                    "load may still be settling. No other comparison checks this one, so the "
                    "budget has a term of {} for settling. More cycles, a spare comparison or a "
                    "stated 'convection' would remove that term.",
                    name_comparisons(scheme, {&row, 1}),
                    format_signed_roughly(one.scale() * course.trend.size), format_roughly(u)),
        {.comparisons = {row}});
  }
}

void test_courses(const Scheme& scheme, const Problem& problem,
                  std::span<const ComparisonDetail> details, const ChangeMatters& matters,
                  Findings& findings) {
  const std::vector<std::size_t> rows = rows_with_course(scheme, details);
  const auto count = static_cast<double>(rows.size());
  for (const std::size_t row : rows) {
    const Course& course = details[row].course.value();
    if (!course.has_trend(risk::trend / count) && !course.has_step(risk::step / count)) continue;
    const bool is_step = std::abs(course.step.score) > std::abs(course.trend.score);
    const Mass change =
        problem.observations[row].scale() * (is_step ? course.step : course.trend).size;
    const std::string name = name_comparisons(scheme, {&row, 1});
    const std::string what =
        is_step
            ? fmt::format("The difference of {} changed by {} after about {:.0f} of its {} cycles.",
                          name, format_signed_roughly(change),
                          course.step_after * details[row].cycles, details[row].cycles)
            : fmt::format("The difference of {} drifted by {} during its cycles.", name,
                          format_signed_roughly(change));
    if (matters(row, change)) {
      findings.add(
          is_step ? finding::series_step : finding::series_trend,
          what + " A load may have shifted, or may still be settling. Repeat that comparison.",
          {.comparisons = {row}});
    } else {
      findings.add(finding::series_unsteady,
                   what +
                       " That change is statistically significant, but small compared with the "
                       "uncertainty of the results.",
                   {.comparisons = {row}});
    }
  }
}

}  // namespace borda
