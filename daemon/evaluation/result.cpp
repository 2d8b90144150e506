#include "daemon/evaluation/result.h"

#include <fmt/format.h>

#include "daemon/evaluation/targets.h"

namespace borda {
namespace {

void add_disagreements(const WeightResult& one, std::vector<std::string>& failures) {
  const auto& [en, t] = one.agreement;
  if (en && !en->passed()) {
    failures.push_back(
        fmt::format("{} disagrees with its known value: En = {:.2f}.", one.weight.id, en->value));
  }
  if (t && !t->passed()) {
    failures.push_back(
        fmt::format("{} disagrees with its accepted value: t = {:.2f}.", one.weight.id, t->value));
  }
}

void note_missed_target(const Result& result, Notes& notes) {
  std::vector<std::string> missed;
  for (const Attainment& one : attainments_of(result)) {
    if (!one.met()) missed.push_back(result.scheme.lab.weights[one.weight].id);
  }
  if (!missed.empty())
    notes.add(fmt::format("The target uncertainty is not met for {}.", list_of(missed)));
}

void note_on_weights(const Result& result, Notes& notes) {
  std::vector<std::string> classless;
  std::vector<std::string> unconfirmed;
  for (const WeightResult& one : result.weights) {
    const auto& accuracy_class = one.weight.accuracy_class;
    if (accuracy_class && !maximum_permissible_error(*accuracy_class, one.weight.nominal)) {
      classless.push_back(one.weight.id);
    }
    if (one.trials && !one.trials->confirms) unconfirmed.push_back(one.weight.id);
  }
  if (!classless.empty()) {
    notes.add(fmt::format("OIML R 111 has no such weight in that class: {}.", list_of(classless)));
  }
  if (!unconfirmed.empty()) {
    notes.add(
        fmt::format("The Monte Carlo trials do not confirm the interval of {}; prefer theirs.",
                    list_of(unconfirmed)));
  }
}

}  // namespace

void WeightResult::judge_class() {
  if (!weight.accuracy_class || !conventional || !volume || role == Role::auxiliary) return;
  // R 111 takes k = 2, which few degrees of freedom can only raise.
  conformity = conformity_of(*weight.accuracy_class, weight.nominal, conventional->value,
                             std::max(2.0, conventional->k) * conventional->u,
                             (weight.nominal + mass.value_or(*conventional).value) / volume->value);
}

Result evaluate(Scheme scheme, std::optional<RunRecord> run, const std::map<RunId, Result>& parts) {
  Result result{std::move(scheme), std::move(run)};
  Notes notes;
  if (result.run) {
    result.simulated = result.run->simulated;
    for (const std::string& note : result.run->notes) notes.add(note);
    note_stations(result.scheme, *result.run, notes);
  }
  for (const auto& [id, part] : parts) {
    result.simulated = result.simulated || part.simulated;
    result.drawn_on[id] = part.run.value().hash;
    for (const std::string& note : part.run->notes) notes.add(fmt::format("Run {}: {}", id, note));
    for (const std::string& note : part.notes) {
      if (note.find(" air") != std::string::npos) notes.add(note);
    }
  }
  switch (result.scheme.method) {
    case Method::design:
      evaluate_design(result, parts, notes);
      break;
    case Method::microbalance:
      evaluate_microbalance(result, notes);
      break;
    case Method::aerostatic:
      evaluate_aerostatic(result, notes);
      break;
    case Method::assessment:
      evaluate_assessment(result, notes);
      break;
  }

  for (WeightResult& one : result.weights) {
    add_disagreements(one, result.failures);
    if (!result.run) continue;
    const auto planted =
        result.run->planted_value(one.mass ? "mass" : "conventional", one.weight.id);
    if (planted) one.planted = *planted * units::mg;
  }
  for (const WeightResult& one : result.combinations) add_disagreements(one, result.failures);
  note_on_weights(result, notes);
  if (result.scheme.target) note_missed_target(result, notes);
  result.notes = notes.all();
  return result;
}

}  // namespace borda
