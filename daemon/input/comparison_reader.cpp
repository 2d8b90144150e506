#include "daemon/input/comparison_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "daemon/input/air_reader.h"
#include "daemon/input/lab_reader.h"
#include "daemon/input/measures.h"
#include "daemon/input/typed_air_reader.h"
#include "drivers/text.h"

namespace borda {
namespace {

std::optional<std::vector<Load>> read_loads(const Mapping& keys, const WeightNames& names) {
  std::vector<Field> fields = keys["loads"].items();
  if (!keys["loads"]) {
    fields = {keys.require("a", "[K1]"), keys.require("b", "[T1]")};
  } else if (keys["a"] || keys["b"] || fields.size() < 2) {
    keys["loads"].error("'loads' lists two or more loads, in place of 'a' and 'b'",
                        "Write it like [[K1], [T1], [T2]], or use 'a' and 'b' alone");
    return std::nullopt;
  }
  std::vector<Load> loads;
  std::set<WeightIndex> seen;
  for (const Field& field : fields) {
    const auto load = names.load(field);
    if (!load) continue;
    const auto is_repeated = [&](WeightIndex weight) { return !seen.insert(weight).second; };
    const auto twice = std::ranges::find_if(load->weights, is_repeated);
    if (twice != load->weights.end()) {
      field.error(
          fmt::format("'{}' is on both sides of the comparison", names.lab().weights[*twice].id),
          "A weight can be in one load only");
      continue;
    }
    loads.push_back(*load);
  }
  return loads.size() == fields.size() ? std::optional(loads) : std::nullopt;
}

void read_stacking(const Field& field, const WeightNames& names, std::vector<Load>& loads) {
  const std::vector<Weight>& weights = names.lab().weights;
  for (const auto& [key, value] : field.entries()) {
    const auto upper = names.weight(key);
    const auto lower = names.weight(value);
    if (!upper || !lower) continue;
    const auto load = std::ranges::find_if(
        loads, [&](const Load& one) { return one.holds(*upper) && one.holds(*lower); });
    if (load == loads.end()) {
      key.error(fmt::format("'{}' cannot rest on '{}'", weights[*upper].id, weights[*lower].id),
                "Both must be in the same load of this comparison");
      continue;
    }
    WeightIndex bottom = *lower;
    while (bottom != *upper && load->rests_on.contains(bottom)) bottom = load->rests_on[bottom];
    if (bottom == *upper) {
      key.error(fmt::format("'{}' would rest on itself", weights[*upper].id),
                "Do not list the weight that stands directly on the pan");
      continue;
    }
    load->rests_on[*upper] = *lower;
  }
}

/// `written` is the cycle as the scheme names it.
void check_keys(const Mapping& keys, const Comparison& comparison, CyclePattern written) {
  const CyclePattern cycle = comparison.cycle;
  if (keys["difference"] && keys["readings"]) {
    keys["readings"].objection("a comparison has both a 'difference' and 'readings'", "Keep one");
  }
  for (const std::string_view key : {"unit", "times", "air_per_cycle"}) {
    if (!keys[key] || keys["readings"]) continue;
    keys[key].objection(fmt::format("'{}' belongs to 'readings', and there are none", key),
                        "Remove it");
  }
  if (keys["dof"] && !comparison.u) keys["dof"].objection("'dof' belongs to a 'u'", "Add one");
  const bool takes_many = cycle.kind == CycleKind::circular ||
                          cycle.kind == CycleKind::one_to_many || written.loads > 2;
  if (written.loads > 2 && written.loads != cycle.loads) {
    keys.field().error(fmt::format("the cycle {} is for {} loads, and this comparison has {}",
                                   written.name(), written.loads, cycle.loads),
                       "List that many under 'loads', or choose another cycle");
  } else if (cycle.loads > 2 && (!takes_many || keys["difference"] || keys["positions"])) {
    keys["loads"].objection(
        "more than two loads need a cycle that visits them all",
        "Give 'cycle: circular' or 'AB1...BnA', and no 'difference' or 'positions'");
  } else if (cycle.kind == CycleKind::one_to_many && cycle.loads > 6) {
    keys["loads"].objection("OIML R 111 allows at most five test weights in an AB1...BnA cycle",
                            "Split them, or use 'cycle: circular'");
  }
  if (keys["difference"]) return;
  const int highest = cycle.counts_cycles() ? 1 : static_cast<int>(2 * cycle.turns) - 1;
  const int lowest = cycle.counts_cycles() && cycle.kind != CycleKind::one_to_many ? 1 : 0;
  if (!cycle.is_one_series() &&
      (comparison.drift_order > highest || comparison.drift_order < lowest)) {
    keys.field().objection(fmt::format("{} cycles can remove only a linear drift", cycle.name()),
                           "Remove 'drift', or use RTR");
  }
}

void check_sensitivity_weight(const Field& field, const Comparison& comparison, const Lab& lab) {
  const auto weight = comparison.sensitivity_weight;
  const auto holds_it = [&](const Load& load) { return load.holds(*weight); };
  if (weight && lab.weights[*weight].has_value() &&
      std::ranges::none_of(comparison.loads, holds_it)) {
    return;
  }
  field.error("a double substitution needs a small weight of known mass that is in neither load",
              "Name it under 'sensitivity_weight'");
}

void read_data(const Mapping& keys, const ComparisonDefaults& settings, Comparison& comparison) {
  comparison.u = keys["u"].spread(measures::mass_u);
  comparison.dof = keys["dof"].number(1, 1e9);
  if (keys["difference"]) {
    const auto difference = keys["difference"].uncertain(measures::difference);
    comparison.difference = difference ? difference->value : Mass{};
    if (difference && difference->u > Mass{}) {
      if (keys["u"]) keys["u"].error("the difference has two uncertainties", "Keep one");
      comparison.u = {Mass{}, difference->u, difference->shape};
    }
  }
  const std::size_t errors_before = keys.field().diagnostics().error_count();
  check_keys(keys, comparison, settings.cycle.value_or(CyclePattern{}));
  const bool sound = keys.field().diagnostics().error_count() == errors_before;
  TypedCycles cycles;
  if (keys["readings"]) {
    if (sound) cycles = read_readings(keys, settings.unit, settings.cycle.has_value(), comparison);
    comparison.readings = std::make_shared<std::vector<Series>>(cycles.series);
    comparison.in_divisions = cycles.in_divisions;
    if (cycles.series.empty()) return;
  }
  if (!comparison.to_measure()) read_typed_air(keys, cycles, settings.log.get(), comparison);
}

}  // namespace

bool is_best_cycle(const Field& field) {
  return field.is_scalar() && lower_case(field.text().value_or("")) == "best";
}

CyclePattern read_cycle(const Field& field, bool suggests_best) {
  std::string letters = field.text().value_or("ABBA");
  for (char& c : letters) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  if (const auto spelled = cycle_spelled(letters)) return *spelled;
  if (is_best_cycle(field)) {
    field.error("'cycle: best' can only stand at the top of a scheme with 'method: design'",
                "Name a cycle here, such as ABBA");
    return {};
  }
  using enum CycleKind;
  constexpr std::array kinds{abba, aba, rtr, rtr, one_to_many, circular, double_substitution};
  std::vector<std::string_view> words{"ABBA",      "ABA",      "ABAB...A",           "RTR",
                                      "AB1...BnA", "circular", "double-substitution"};
  if (suggests_best) words.emplace_back("best");
  return {kinds.at(field.word_among(words).value_or(0))};
}

std::vector<std::string_view> ComparisonDefaults::keys_and(std::vector<std::string_view> others) {
  others.insert(others.end(), {"cycle", "cycles", "drift", "air", "sensitivity_weight", "grouping",
                               "unit", "comparator"});
  return others;
}

ComparisonDefaults ComparisonDefaults::overridden_by(const Mapping& keys,
                                                     const WeightNames& names) const {
  ComparisonDefaults result = *this;
  // A wrong value is reported here, and must not be reported again as a missing one.
  result.takes_best = false;
  if (keys["cycle"] && !(takes_best && is_best_cycle(keys["cycle"])))
    result.cycle = read_cycle(keys["cycle"], takes_best);
  if (keys["cycles"]) result.cycles = keys["cycles"].integer(1, 10000).value_or(2);
  if (keys["drift"]) {
    result.drift_order =
        keys["drift"].choice<int>({{"none", 0}, {"linear", 1}, {"quadratic", 2}, {"cubic", 3}});
  }
  if (keys["unit"]) result.unit = read_unit(keys["unit"]);
  if (keys["air"]) {
    TypedAir outer = air.value_or(TypedAir{});
    if (keys["air"].has("log")) {
      result.log = std::make_shared<const AirLog>(air_keys(keys["air"]), *sources);
      result.log->supersede(outer);
    }
    result.air = read_air(keys["air"], outer);
  }
  if (keys["sensitivity_weight"])
    result.sensitivity_weight = names.weight(keys["sensitivity_weight"]);
  result.stacked =
      keys["grouping"].choice<bool>({{"side-by-side", false}, {"stacked", true}}).value_or(stacked);
  const std::vector<ComparatorSpec>& all = names.lab().comparators;
  if (const auto index =
          keys["comparator"].name_among(names_of(all, &ComparatorSpec::name), "comparator")) {
    result.comparator = std::make_shared<const ComparatorSpec>(all[*index]);
  }
  return result;
}

std::vector<Comparison> read_comparison(const Field& field, const ComparisonDefaults& defaults,
                                        const WeightNames& names,
                                        std::optional<std::vector<Load>> loads) {
  const Mapping keys(field, ComparisonDefaults::keys_and(
                                {"a", "b", "loads", "rests_on", "positions", "difference",
                                 "readings", "time", "times", "u", "dof", "air_per_cycle"}));
  const ComparisonDefaults settings = defaults.overridden_by(keys, names);
  if (!loads) {
    loads = read_loads(keys, names);
  } else if (keys["a"] || keys["b"] || keys["loads"]) {
    field.error("the loads of this comparison are given by 'design'", "Remove 'a' and 'b'");
  }
  if (!loads) return {};
  for (Load& load : *loads) {
    if (load.weights.empty()) {
      field.error("a side of this comparison is empty", "Name at least one weight on each side");
      return {};
    }
    for (std::size_t i = 1; settings.stacked && !keys["rests_on"] && i < load.weights.size(); ++i) {
      load.rests_on[load.weights[i]] = load.weights[i - 1];
    }
  }
  read_stacking(keys["rests_on"], names, *loads);

  Comparison common{.cycle = settings.cycle.value_or(CyclePattern{}),
                    .cycles = settings.cycle ? settings.cycles.value_or(0) : 0,
                    .drift_order = settings.drift_order.value_or(1),
                    .loads = *loads,
                    .air = settings.air,
                    .positions = read_positions(keys["positions"]),
                    .comparator = settings.comparator,
                    .stated_cycles = std::max(settings.cycles.value_or(0), 0)};
  common.cycle.loads = loads->size();
  read_data(keys, settings, common);
  if (common.cycle.kind == CycleKind::double_substitution && !common.difference) {
    common.sensitivity_weight = settings.sensitivity_weight;
    check_sensitivity_weight(field, common, names.lab());
  }

  std::vector<Comparison> comparisons;
  for (; common.pair + 1 < loads->size(); ++common.pair) {
    common.a = (*loads)[common.cycle.pair(common.pair).first];
    common.b = (*loads)[common.cycle.pair(common.pair).second];
    comparisons.push_back(common);
  }
  return comparisons;
}

}  // namespace borda
