#include "daemon/evaluation/result.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "daemon/text/numbers.h"

namespace borda {
namespace {

/// "'K1', 'K2'", or nothing if no weight fits.
std::string weights_where(const Problem& problem,
                          const std::function<bool(const Weight&, Role)>& fits) {
  constexpr std::size_t most_named = 8;
  std::string names;
  std::size_t count = 0;
  for (WeightIndex index = 0; index < problem.weights.size(); ++index) {
    if (!fits(problem.weights[index], problem.roles[index]) || ++count > most_named) continue;
    names += (names.empty() ? "" : ", ") + problem.weights[index].id;
  }
  return count > most_named ? fmt::format("{} and {} more", names, count - most_named) : names;
}

void note_weight_assumptions(const Scheme& scheme, const Problem& problem, Notes& notes) {
  const auto note = [&](std::string_view what,
                        const std::function<bool(const Weight&, Role)>& fits) {
    const std::string names = weights_where(problem, fits);
    if (!names.empty()) notes.add(fmt::format("{} {}.", what, names));
  };
  note("Taken as exact, for want of an uncertainty: the mass of",
       [](const Weight& weight, Role role) {
         return role == Role::reference &&
                (weight.mass ? weight.mass : weight.conventional_mass)->u == Mass{};
       });
  const auto is_of_references = [&](const Correlation& pair) {
    return problem.roles[pair.first] == Role::reference &&
           problem.roles[pair.second] == Role::reference;
  };
  if (std::ranges::count(problem.roles, Role::reference) > 1 &&
      std::ranges::none_of(problem.reference_correlations, is_of_references)) {
    notes.add("No correlation is given for the references, so they are taken as independent.");
  }
  if (!scheme.corrections) return;

  note("Taken as exact, for want of an uncertainty: the volume of",
       [](const Weight& weight, Role) { return volume_of(weight, weight.nominal).u == Volume{}; });
  note("No thermal expansion is given for",
       [](const Weight& weight, Role) { return !weight.expansion; });
  if (problem.gravity.gradient.value == PerLength{}) {
    notes.add("The site has no 'gravity_gradient', so centres of gravity are not corrected for.");
  } else {
    note("No height of the centre of gravity is given for",
         [](const Weight& weight, Role) { return !weight.centre_height; });
  }
}

void note_climate_for_class(const Result& result, Notes& notes) {
  std::optional<AccuracyClass> best;
  for (const Weight& weight : result.problem.weights) {
    if (weight.accuracy_class)
      best = std::min(best.value_or(AccuracyClass::m3), *weight.accuracy_class);
  }
  if (!best) return;
  const ClimateLimits limits = climate_limits(*best);
  const auto outside = [](const auto& band, auto value) {
    return band && (value < band->low || value > band->high);
  };
  for (const ComparisonDetail& detail : result.details) {
    if (!detail.climate || (!outside(limits.temperature, detail.climate->temperature) &&
                            !outside(limits.humidity, detail.climate->humidity))) {
      continue;
    }
    notes.add(
        fmt::format("The temperature or humidity was outside what OIML R 111 asks for class {}.",
                    name_of(*best)));
  }
}

std::vector<std::string> failures_of(const Result& result) {
  std::vector<std::string> failures;
  const Judgement& judgement = result.judgement;
  for (std::size_t index = 0; index < judgement.weights.size(); ++index) {
    const std::string& id = result.problem.weights[index].id;
    const auto& [en, t] = judgement.weights[index];
    if (en && !en->passed()) {
      failures.push_back(
          fmt::format("{} disagrees with its known value: En = {:.2f}.", id, en->value));
    }
    if (t && !t->passed()) {
      failures.push_back(
          fmt::format("{} disagrees with its accepted value: t = {:.2f}.", id, t->value));
    }
  }
  for (std::size_t row = 0; row < judgement.residuals.size(); ++row) {
    const Statistic<Mass>& residual = judgement.residuals[row];
    if (residual.passed()) continue;
    const int decimals = decimals_for(residual.limit);
    failures.push_back(fmt::format(
        "Comparison {}, {}, has a residual of {} mg; its limit is {} mg.", row + 1,
        name_of(result.scheme.comparisons[row], result.scheme.lab),
        format_signed_mg(residual.value, decimals), format_mg(residual.limit, decimals)));
  }
  if (judgement.f && !judgement.f->passed()) {
    failures.push_back(
        fmt::format("The residuals are larger than usual: F = {:.2f}; its limit is {:.2f}.",
                    judgement.f->value, judgement.f->limit));
  }
  return failures;
}

}  // namespace

Result evaluate(Scheme scheme, std::optional<RunRecord> run) {
  Result result{std::move(scheme), std::move(run)};
  Notes notes;
  if (result.run) {
    for (const std::string& note : result.run->notes) notes.add(note);
  }
  result.problem = problem_of(result.scheme);
  result.details =
      fill_observations(result.scheme, result.run ? &*result.run : nullptr, result.problem, notes);
  result.solution = solve(result.problem);
  result.judgement = judge(result.problem, result.solution);
  result.failures = failures_of(result);

  note_weight_assumptions(result.scheme, result.problem, notes);
  note_climate_for_class(result, notes);
  if (result.solution.dof == 0) {
    notes.add("The design has no spare comparison, so a wrong one would leave no residual.");
  }
  result.notes = notes.all();
  return result;
}

Result evaluate_stored(Store& store, const RunInfo& run) {
  RunRecord record = read_record(store, run);  // First, since it also verifies the snapshot.
  return evaluate(read_stored_scheme(store.snapshot(run.id), run.header), std::move(record));
}

}  // namespace borda
