// The key `target` of a design.

#include <fmt/core.h>

#include <algorithm>

#include "daemon/input/comparison_reader.h"
#include "daemon/input/measures.h"
#include "daemon/input/method_readers.h"
#include "daemon/input/moment_reader.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

void read_goals(const Mapping& keys, const SchemeDraft& draft, Target& target) {
  const std::vector<Weight>& weights = draft.scheme.lab.weights;
  const auto lacks_volume = [&](WeightIndex index) {
    return !draft.scheme.is_conventional() && !weights[index].has_volume();
  };
  const int forms = int{bool(keys["u"])} + int{bool(keys["U"])} + int{bool(keys["relative_u"])} +
                    int{bool(keys["class"])};
  if (forms > 1 || (forms == 0 && !keys["weights"]))
    keys.field().error("the target is unclear",
                       "Give one of 'u', 'U', 'relative_u' and 'class', or only 'weights'");
  const auto stated = keys[keys["U"] ? "U" : "u"].quantity(measures::mass);
  const auto relative = keys["relative_u"].number(1e-13, 1e-2);
  const auto accuracy_class = read_accuracy_class(keys["class"]);
  for (const auto& [index, role] : draft.scheme.roles) {
    if (role != Role::unknown) continue;
    if (stated) target.goals[index] = {*stated, bool(keys["U"])};
    if (relative) target.goals[index] = {*relative * weights[index].nominal};
    if (!accuracy_class) continue;
    const auto most = maximum_permissible_error(*accuracy_class, weights[index].nominal);
    if (most) target.goals[index] = {largest_expanded_u(*most), true};
    if (!most || lacks_volume(index)) {
      keys["class"].error(fmt::format("'{}' has no volume, or that class has no weight of {}",
                                      weights[index].id, format_nominal(weights[index].nominal)),
                          "Give the target as 'u' or 'U'");
    }
  }
  for (const auto& [key, value] : keys["weights"].entries()) {
    const auto index = draft.names.weight(key);
    const Mapping own(value, {"u", "U"});
    const auto size = (own["U"] ? own["U"] : own.require("u", "0.01 mg")).quantity(measures::mass);
    if (index && !draft.scheme.roles.contains(*index))
      key.error(fmt::format("'{}' is not in this scheme", value.name()), "Remove it");
    if (own["u"] && own["U"]) value.error("both 'u' and 'U' are given", "Keep one");
    if (index && size) target.goals[*index] = {*size, bool(own["U"])};
  }
  using Of = Target::Of;
  target.of =
      keys["of"]
          .choice<Of>({{"mass", Of::mass},
                       {"conventional", Of::conventional},
                       {"repeatability", Of::type_a}})
          .value_or(accuracy_class || draft.scheme.is_conventional() ? Of::conventional : Of::mass);
  if (target.of == Of::mass && draft.scheme.is_conventional())
    keys["of"].error("'corrections: conventional' gives no true mass", "Remove 'of'");
  if (target.of == Of::conventional &&
      std::ranges::any_of(target.goals, lacks_volume,
                          &std::pair<const WeightIndex, Target::Goal>::first))
    keys["of"].error("a conventional mass needs each weight's volume", "Give them");
  if (target.goals.empty() && keys.field().diagnostics().error_count() == 0)
    keys.field().error("no weight is unknown", "Name those that the target is for under 'weights'");
}

void read_deadline(const Mapping& keys, Target& target) {
  if (bool(keys["by"]) == bool(keys["within"]))
    keys.field().error("measuring to a target needs one deadline",
                       "Add either 'by: \"07:00\"' or 'within: 14 h'");
  const auto written = keys["by"].text();
  if (const auto moment = written ? parse_moment(*written) : std::nullopt) {
    target.deadline = *moment;
  } else if (written) {
    keys["by"].error(fmt::format("'{}' is not a time", *written),
                     "Write it like \"07:00\" or \"2027-01-05 07:00\"");
  }
  if (const auto span = keys["within"].duration("1 ms", "365 d")) target.deadline = *span;
}

/// Enough for the class, and for ten degrees of freedom among the comparisons that share a scatter.
int least_cycles_of(const Comparison& own, const Scheme& scheme,
                    std::optional<AccuracyClass> wanted) {
  const auto is_alike = [&](const Comparison& other) {
    return other.to_measure() && other.cycle == own.cycle && other.part == own.part &&
           same_nominal(nominal_of(other.loads[0], scheme.lab.weights),
                        nominal_of(own.loads[0], scheme.lab.weights));
  };
  const int alike = scheme.pool_scatter
                        ? static_cast<int>(std::ranges::count_if(scheme.comparisons, is_alike))
                        : 1;
  // Our choice: at least three cycles, and ten degrees of freedom for the pooled scatter.
  int least = std::max(3, 1 + (9 + alike) / alike);
  for (const auto& [index, role] : scheme.roles) {
    const auto accuracy_class = wanted ? wanted : scheme.lab.weights[index].accuracy_class;
    if (!accuracy_class) continue;
    const auto turns = static_cast<int>(own.cycle.turns);
    const int asked = least_cycles(*accuracy_class, own.cycle.kind == CycleKind::abba);
    least = std::max(least, (asked + turns - 1) / turns);
  }
  return least;
}

void make_adaptive(const Mapping& keys, const SchemeDraft& draft, Target& target) {
  Scheme& scheme = draft.scheme;
  read_deadline(keys, target);
  target.first_cycles_are_half = is_best_cycle(draft.keys["cycle"]);
  const auto least = keys["least_cycles"].integer(2, 1000);
  target.most_cycles =
      keys["most_cycles"].integer(least.value_or(2), 10000).value_or(target.most_cycles);
  const auto wanted = read_accuracy_class(keys["class"]);
  const Choice& first_cycles = draft.sources.choice("least cycles", [&] {
    Choice rows;
    for (const Comparison& one : scheme.comparisons)
      rows.push_back({std::to_string(
          one.to_measure() ? least.value_or(least_cycles_of(one, scheme, wanted)) : 0)});
    return rows;
  });
  for (std::size_t row = 0; row < scheme.comparisons.size(); ++row) {
    Comparison& one = scheme.comparisons[row];
    if (!one.to_measure()) continue;
    if (one.u || one.sensitivity_weight || one.cycles > 0) {
      keys.field().error(
          "a comparison has its own 'cycles', 'u' or sensitivity weight, so the target cannot "
          "decide its cycles",
          "Remove that, or give the scheme 'cycles'");
    }
    if (one.cycles == cycles_by_target) one.cycles = std::stoi(first_cycles.at(row).at(0));
  }
  for (const char* key : {"type_a", "recalculate"}) {
    if (draft.keys[key])
      draft.keys[key].error(fmt::format("'{}' does not go with measuring to a target", key),
                            "Remove it, or give 'cycles'");
  }
  // It is that of a comparison with the usual number of cycles, which this run will not have.
  if (!scheme.comparator) return;
  bool was_stated = false;
  for (AcceptedProcess& process : scheme.comparator->model.processes)
    was_stated = std::exchange(process.within_sd, std::nullopt) || was_stated;
  if (was_stated) {
    keys.field().warning(
        "the comparator's 'within_sd' is not used, because a run to a target uses the scatter of "
        "its own cycles",
        "Give 'cycles' to use it");
  }
}

Mapping target_keys(const SchemeDraft& draft) {
  return {draft.keys["target"],
          {"u", "U", "relative_u", "class", "weights", "of", "by", "within", "least_cycles",
           "most_cycles"}};
}

}  // namespace

Target read_target_goals(const SchemeDraft& draft) {
  Target target;
  read_goals(target_keys(draft), draft, target);
  return target;
}

void read_target(const SchemeDraft& draft) {
  if (!draft.keys["target"]) return;
  const Mapping keys = target_keys(draft);
  Target target{.adaptive = !draft.keys["cycles"] && !draft.keys["job"] && draft.scheme.has_work()};
  read_goals(keys, draft, target);
  if (target.adaptive) make_adaptive(keys, draft, target);
  for (const char* key : {"by", "within", "least_cycles", "most_cycles"}) {
    if (keys[key] && draft.keys["job"]) {
      keys[key].error(
          fmt::format("'{}' does not go with a 'job', whose cycles are chosen beforehand", key),
          "Remove it");
    } else if (keys[key] && draft.keys["cycles"]) {
      keys[key].error(fmt::format("'{}' does not go with a fixed number of 'cycles'", key),
                      "Remove one of the two");
    }
  }
  for (Comparison& one : draft.scheme.comparisons) one.cycles = std::max(one.cycles, 0);
  draft.scheme.target = target;
}

}  // namespace borda
