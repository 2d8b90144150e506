#include "daemon/evaluation/courses.h"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "core/design.h"
#include "core/risks.h"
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

}  // namespace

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
        fmt::format("The difference of {} moved by {} during its cycles. That may "
                    "be chance, but no other comparison would show a load "
                    "that is still settling, so {} is allowed for it. More cycles, "
                    "a spare comparison or a stated 'convection' would replace that.",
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
      findings.add(
          finding::series_unsteady,
          what + " That is more than chance, but small beside the uncertainty of the results.",
          {.comparisons = {row}});
    }
  }
}

}  // namespace borda
