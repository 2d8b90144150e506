#include "daemon/evaluation/stated_scatter.h"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "core/corrections.h"
#include "core/risks.h"
#include "core/statistics.h"
#include "daemon/evaluation/subjects.h"
#include "daemon/model/finding_kinds.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

class StatedScatterTest {
 public:
  StatedScatterTest(const Scheme& scheme, std::span<const WeighingData> data, Problem& problem,
                    Findings& findings)
      : scheme_(scheme), data_(data), problem_(problem), findings_(findings) {}

  /// Tests these comparisons together, as one of `count` such tests. Says whether they pass.
  bool passes(const std::vector<std::size_t>& rows, std::size_t count) {
    double squares = 0;
    int dof = 0;
    std::optional<double> stated_dof;
    for (const std::size_t row : rows) {
      const Reduction& reduction = data_[row].reduction.value();
      const Mass shown = reduction.u_factor(scheme_.comparisons[row].pair) * reduction.scatter.sd;
      squares += reduction.scatter.dof * std::pow(shown.in(allowed(row)), 2);
      dof += reduction.scatter.dof;
      if (const auto& estimate = problem_.observations[row].estimate)
        stated_dof = std::min(stated_dof.value_or(estimate->dof), estimate->dof);
    }
    const double ratio = squares / dof;
    const auto limit = [&](double risk) {
      return variance_ratio_limit(1 - risk / static_cast<double>(count), dof, stated_dof);
    };
    if (ratio <= limit(0.03)) return true;

    Subject subject;
    for (const std::size_t first : rows) {
      for (std::size_t pair = 0; pair + 1 < scheme_.comparisons[first].cycle.loads; ++pair)
        subject.comparisons.push_back(first + pair);
    }
    const Observation& first = problem_.observations[rows.front()];
    const bool fails = ratio > limit(risk::stated_scatter / 2);
    findings_.add(
        fails ? finding::scatter_contradicts : finding::excess_scatter,
        fmt::format("The readings of {} scatter more than {} allows: they give u = {}, and the "
                    "stated value is {}. {}",
                    name_comparisons(scheme_, subject.comparisons),
                    first.accepted_sd ? "the comparator's 'within_sd'" : "the stated 'u'",
                    format_roughly(first.scale() * std::sqrt(ratio) * allowed(rows.front())),
                    format_roughly(first.scale() * first.difference.u),
                    fails               ? "Repeat the weighing, or correct the stated value."
                    : first.accepted_sd ? "The uncertainty has been increased accordingly."
                                        : "The stated value is used."),
        subject);
    for (const std::size_t row : subject.comparisons) {
      Observation& one = problem_.observations[row];
      if (!one.accepted_sd) continue;
      // Our choice: the scatter that is seen comes in by degrees, so that U does not jump.
      const double share = ramp(ratio, limit(0.03), limit(0.01));
      const double shown_mg2 = share * ratio * std::pow(allowed(row).in(units::mg), 2);
      const double variance_mg2 =
          shown_mg2 + (1 - share) * std::pow(one.difference.u.in(units::mg), 2);
      one.difference.u = std::sqrt(variance_mg2) * units::mg;
      one.estimate = {fmt::format("contradiction {}", rows.front()),
                      dof * std::pow(variance_mg2 / shown_mg2, 2)};
    }
    return false;
  }

  /// The budget has the rounding beside the stated figure, so the readings may show it too. A
  /// station's digit that changes halfway puts each cycle half of its worth from their mean.
  [[nodiscard]] Mass allowed(std::size_t row) const {
    const Observation& one = problem_.observations[row];
    const Mass of_air = data_[row].air_digit / (2 * std::sqrt(std::max(1, data_[row].cycles)));
    return hypot(hypot(one.difference.u, resolution_u(problem_.comparator_of(one))), of_air);
  }

 private:
  const Scheme& scheme_;
  std::span<const WeighingData> data_;
  Problem& problem_;
  Findings& findings_;
};

}  // namespace

void hold_against_stated_scatter(const Scheme& scheme, std::span<const WeighingData> data,
                                 Problem& problem, Findings& findings) {
  StatedScatterTest test(scheme, data, problem, findings);
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < data.size(); ++row) {
    const Comparison& one = scheme.comparisons[row];
    if (data[row].reduction && data[row].reduction->scatter.dof > 0 && one.pair == 0 &&
        (one.u || problem.observations[row].accepted_sd) && test.allowed(row) > Mass{})
      rows.push_back(row);
  }
  std::map<std::size_t, std::vector<std::size_t>> by_part;
  for (const std::size_t row : rows) {
    if (test.passes({row}, rows.size())) by_part[scheme.comparisons[row].part].push_back(row);
  }
  for (const auto& [part, together] : by_part) {
    if (together.size() > 1) test.passes(together, by_part.size());
  }
}

}  // namespace borda
