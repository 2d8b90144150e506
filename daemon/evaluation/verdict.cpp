#include "daemon/evaluation/verdict.h"

#include <fmt/format.h>

#include "core/fit.h"
#include "core/influence.h"
#include "daemon/evaluation/courses.h"
#include "daemon/evaluation/subjects.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

void add_suspects(const Scheme& scheme, const Suspects& suspects, Findings& findings) {
  const std::string names = name_comparisons(scheme, suspects.rows);
  findings.add(
      finding::likely_blunder,
      suspects.rows.size() == 1
          ? fmt::format("The error is most likely in {}, and is about {}.", names,
                        format_signed_roughly(suspects.size))
          : fmt::format(
                "The error is most likely in one of these, which the design cannot tell apart: {}.",
                names),
      {.comparisons = suspects.rows});
}

void add_own_failures(const Scheme& scheme, const FitTests& tests, Findings& findings) {
  const std::vector<std::size_t>& suspects = tests.suspects.rows;
  const Subject part{.part = scheme.has_parts() ? tests.part : std::nullopt};
  if (tests.blunder && !tests.blunder->passed()) {
    findings.add(finding::residual_too_large,
                 fmt::format("Repeat {}: {} from the other comparisons by {:.1f} standard "
                             "uncertainties, and the limit is {:.1f}.",
                             name_comparisons(scheme, suspects),
                             suspects.size() == 1 ? "it differs" : "one of them differs",
                             std::abs(tests.blunder->value), tests.blunder->limit),
                 {.comparisons = suspects});
  } else if (tests.misfit && !tests.misfit->passed()) {
    findings.add(
        finding::misfit,
        fmt::format("{} far more than their uncertainties allow: χ²/dof = {:.1f}, and its limit is "
                    "{:.1f}. First repeat the comparison that is most likely wrong.",
                    tests.part ? "The comparisons of " + name_part(scheme, tests.part) + " disagree"
                               : "The parts disagree",
                    tests.misfit->value, tests.misfit->limit),
        tests.part ? part : Subject{.comparisons = suspects});
  } else if (tests.one_row_explains && tests.passed()) {
    findings.add(
        finding::blunder_possible,
        fmt::format(
            "The comparisons disagree, and an error of {} in {}{} alone would explain it. A "
            "general scatter between comparisons would explain it too, and the uncertainties "
            "include such a scatter. Repeating that comparison may reduce them.",
            format_roughly(abs(tests.suspects.size)), suspects.size() > 1 ? "one of " : "",
            name_comparisons(scheme, suspects)),
        {.comparisons = suspects});
  }
}

/// RealMass's rule.
void add_each_residual(const Scheme& scheme, const DesignResult& design, Findings& findings) {
  const std::vector<Statistic<Mass>>& residuals = design.judgement.residuals;
  const auto is_foreseen = [](const Comparison& one) { return one.foreseen; };
  if (std::ranges::all_of(residuals, &Statistic<Mass>::passed) ||
      std::ranges::any_of(scheme.comparisons, is_foreseen))
    return;
  linear::Closure closure = design.solution.closure;
  closure.blunders.resize(residuals.size());
  if (const std::vector<std::size_t> rows = suspects_of(closure); !rows.empty())
    add_suspects(scheme, {rows, closure.blunders[rows.front()]->size * units::mg}, findings);
  for (std::size_t row = 0; row < residuals.size(); ++row) {
    const Statistic<Mass>& residual = residuals[row];
    if (residual.passed()) continue;
    const int decimals = decimals_for(residual.limit);
    findings.add(finding::residual_too_large,
                 fmt::format("Comparison {}, {}, has a residual of {} mg; its limit is {} mg.",
                             scheme.number_of(row), name_of(scheme.comparisons[row], scheme.lab),
                             format_signed_mg(residual.value, decimals),
                             format_mg(residual.limit, decimals)),
                 {.comparisons = {row}});
  }
}

/// Whether it would widen an uncertainty by a tenth, leaving aside what the change itself has
/// added.
bool moves_a_result(const DesignResult& design, std::size_t row, Mass change) {
  const linear::SparseVector error{{row, change.in(units::mg)}};
  const std::vector<Mass> effects = effects_of(design.solution, std::span(&error, 1));
  for (WeightIndex index = 0; index < effects.size(); ++index) {
    const WeightSolution& solved = design.solution.weights[index];
    const Mass u = solved.finer().u_without(
        {Source::settling, Source::between_comparisons, Source::between_parts});
    // The fit may give the row little weight, but what has changed may be the weight itself.
    const Mass effect = design.solution.design.matrix(row, index) != 0
                            ? std::max(abs(change), effects[index])
                            : effects[index];
    if (solved.determined && u > Mass{} && matters_beside(effect, u)) return true;
  }
  return false;
}

void add_reference_failure(const Judgement& judgement, Findings& findings) {
  const std::optional<ReferenceTest>& test = judgement.references;
  if (!test || test->score.passed()) return;
  if (!test->explains_best && !std::ranges::all_of(judgement.fits, &FitTests::passed)) return;
  findings.add(
      finding::references_disagree,
      fmt::format(
          "The known mass{} by {}, which is {:.1f} standard uncertainties; the limit is "
          "{:.1f}. "
          "Check the certificates and the weights, or repeat the comparisons that link them.",
          test->names.size() == 1 ? " of " + test->names.front() + " disagrees with the others"
                                  : "es of " + list_of(test->names) + " disagree",
          format_roughly(abs(test->size)), std::abs(test->score.value), test->score.limit),
      {.weights = test->names});
}

}  // namespace

void add_fit_failures(const Scheme& scheme, const DesignResult& design, Findings& findings) {
  const bool by_each = scheme.solving.tests_each_residual;
  if (by_each) add_each_residual(scheme, design, findings);
  for (const FitTests& tests : design.judgement.fits) {
    const bool fails_f = tests.f && !tests.f->passed();
    if (by_each ? fails_f : !tests.passed()) add_suspects(scheme, tests.suspects, findings);
    if (!by_each) add_own_failures(scheme, tests, findings);
    if (!fails_f) continue;
    findings.add(
        finding::f_test_failed,
        fmt::format(
            "Repeat {}: its residuals are larger than usual, with F = {:.2f}; the limit is {:.2f}.",
            name_part(scheme, tests.part), tests.f->value, tests.f->limit),
        {.part = scheme.has_parts() ? tests.part : std::nullopt});
  }
  add_reference_failure(design.judgement, findings);
  test_courses(scheme, design.problem, design.details,
               std::bind_front(moves_a_result, std::cref(design)), findings);
}

void add_disagreements(Result& result) {
  const Scheme& scheme = result.scheme;
  std::vector<const WeightResult*> known;
  std::size_t checks = 0;
  for (const std::vector<WeightResult>* list : {&result.weights, &result.combinations}) {
    for (const WeightResult& one : *list) {
      if (one.agreement.en || one.agreement.t) known.push_back(&one);
      if (one.agreement.en && one.role != Role::reference) ++checks;
    }
  }
  for (const WeightResult* one : known) {
    const Agreement& agreement = one->agreement;
    const std::string& id = one->weight.id;
    const Subject subject{.part = scheme.has_parts() ? agreement.part : std::nullopt,
                          .weights = {id}};
    const std::string remedy =
        subject.part ? " Check it, and repeat " + name_part(scheme, subject.part) + "." : "";
    if (agreement.en && !agreement.en->passed()) {
      // References have a test of their own, which knows that they are part of their results.
      const bool fails = scheme.solving.tests_each_residual ||
                         (one->role != Role::reference &&
                          std::abs(agreement.en->value) > agreement.failing_en(checks));
      result.findings.add(
          fails ? finding::known_value_disagrees : finding::known_value_doubtful,
          fails ? fmt::format("{} disagrees with its known value: En = {:.2f}.{}", id,
                              agreement.en->value, remedy)
                : fmt::format(
                      "{} has En = {:.2f} against its known value{}.", id, agreement.en->value,
                      one->role == Role::reference
                          ? ""
                          : fmt::format(
                                ". That can happen by chance; the check fails only beyond {:.2f}",
                                agreement.failing_en(checks))),
          subject);
    }
    if (agreement.t && !agreement.t->passed()) {
      result.findings.add(finding::accepted_value_disagrees,
                          fmt::format("{} disagrees with its accepted value: t = {:.2f}.{}", id,
                                      agreement.t->value, remedy),
                          subject);
    }
  }
}

std::vector<std::size_t> suspect_comparisons(const Result& result) {
  std::vector<std::size_t> rows;
  for (const Finding& one : result.findings.all()) {
    if (one.kind == finding::likely_blunder || one.kind == finding::series_trend ||
        one.kind == finding::series_step)
      std::ranges::copy(one.subject.comparisons, std::back_inserter(rows));
  }
  return rows;
}

bool part_passed(const Result& result, std::size_t part) {
  const Scheme& scheme = result.scheme;
  const auto weighs = [&](const std::string& id) {
    const auto sum = std::ranges::find(scheme.combinations, id, &Combination::name);
    const auto is_it = [&](WeightIndex index) {
      return sum != scheme.combinations.end() ? sum->a.holds(index)
                                              : scheme.lab.weights[index].id == id;
    };
    return std::ranges::any_of(scheme.comparisons, [&](const Comparison& one) {
      return one.part == part && (std::ranges::any_of(one.a.weights, is_it) ||
                                  std::ranges::any_of(one.b.weights, is_it));
    });
  };
  return std::ranges::none_of(result.findings.all(), [&](const Finding& one) {
    const Subject& subject = one.subject;
    if (one.kind.severity != Severity::failure) return false;
    if (subject.part) return subject.part == part;
    if (!subject.comparisons.empty())
      return std::ranges::any_of(subject.comparisons, [&](std::size_t row) {
        return scheme.comparisons[row].part == part;
      });
    return subject.weights.empty() || std::ranges::any_of(subject.weights, weighs);
  });
}

}  // namespace borda
