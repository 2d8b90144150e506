#include "daemon/input/best_design_reader.h"

#include <fmt/core.h>

#include <algorithm>

#include "daemon/optimisation/best_weighings.h"
#include "daemon/optimisation/design_equations.h"

namespace borda {
namespace {

void check_keys_beside_best(const SchemeDraft& draft) {
  const Mapping& keys = draft.keys;
  if (draft.purpose == Purpose::design) {
    throw InputError(keys["cycle"].where(),
                     "with 'cycle: best', Borda chooses the design by itself",
                     "'borda plan' shows it");
  }
  if (keys["job"]) {
    throw InputError(keys["cycle"].where(), "'cycle: best' does not go with a 'job'",
                     "Name a cycle such as ABBA, or remove 'cycle'");
  }
  for (const char* key :
       {"comparisons", "design", "weights", "parts", "cycles", "makeweights", "pads"}) {
    if (!keys[key]) continue;
    keys[key].error(
        fmt::format("'{}' does not go with 'cycle: best', which chooses the comparisons "
                    "and their cycles from the 'references', 'checks' and 'unknowns'",
                    key),
        "Remove it, or name a cycle such as ABBA");
  }
  std::ignore = keys.require("references", "[K1]");
  std::ignore = keys.require("unknowns", "[T1, T2]");
  std::ignore = keys.require("target", "{u: 0.01 mg, by: \"07:00\"}");
  keys.field().diagnostics().finish();
}

/// Each row is a cycle's name, and then for each load an empty cell and the ids of its weights.
Choice choose_weighings(const SchemeDraft& draft, const Target& target) {
  Choice rows;
  try {
    for (const Comparison& one : best_weighings(draft.scheme, target)) {
      std::vector<std::string>& row = rows.emplace_back(1, one.cycle.name());
      for (const Load& load : one.loads) {
        row.emplace_back();
        std::ranges::copy(ids_of(load, draft.scheme.lab.weights), std::back_inserter(row));
      }
    }
  } catch (const NoDesign& refusal) {
    const std::string_view text = refusal.what();
    throw InputError(draft.keys["cycle"].where(), std::string(text.substr(0, text.size() - 1)),
                     "Otherwise name a cycle, and list the 'comparisons' yourself");
  }
  return rows;
}

}  // namespace

void read_best_design(const SchemeDraft& draft, ComparisonDefaults defaults) {
  check_keys_beside_best(draft);
  const Field field = draft.keys["cycle"];
  const Target target = read_target_goals(draft);
  field.diagnostics().finish();  // No design can be chosen for a target that is not understood.
  for (const std::vector<std::string>& row :
       draft.sources.choice("best design", [&] { return choose_weighings(draft, target); })) {
    defaults.cycle = cycle_spelled(row.at(0)).value();
    std::vector<Load> loads;
    for (const std::string& id : std::span(row).subspan(1)) {
      if (id.empty()) {
        loads.emplace_back();
      } else {
        loads.back().weights.push_back(
            place_of_used(id, draft.scheme.lab.weights, &Weight::id, field));
      }
    }
    for (Comparison& one : read_comparison(field.absent(), defaults, draft.names, loads))
      draft.add(std::move(one), {field.where()});
  }
}

}  // namespace borda
