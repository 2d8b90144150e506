#include "daemon/input/comparison_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "daemon/input/lab_reader.h"
#include "daemon/input/measures.h"

namespace borda {
namespace {

using Ids = std::vector<std::string_view>;

TypedAir read_air(const Field& field, TypedAir air) {
  const Mapping keys(field, {"temperature", "pressure", "humidity", "co2", "density"});
  constexpr Measure<Fraction> co2{Dimension::fraction, "0 ppm", "5000 ppm"};
  constexpr Measure<Density> density{Dimension::density, "0 kg/m3", "1.6 kg/m3"};
  // Conditions given here must not be outvoted by a density given for the whole scheme.
  if (keys["pressure"] || keys["humidity"] || keys["co2"]) air.density.reset();
  if (keys["temperature"])
    air.temperature = keys["temperature"].uncertain(measures::room_temperature);
  if (keys["pressure"]) air.pressure = keys["pressure"].uncertain(measures::room_pressure);
  if (keys["humidity"]) air.humidity = keys["humidity"].uncertain(measures::humidity);
  if (keys["co2"]) air.co2 = keys["co2"].uncertain(co2);
  if (keys["density"]) air.density = keys["density"].uncertain(density);
  return air;
}

bool holds(const Load& load, WeightIndex weight) {
  return std::ranges::find(load.weights, weight) != load.weights.end();
}

std::optional<std::vector<Load>> read_loads(const Mapping& keys, const Ids& ids) {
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
    const auto load = read_load(field, ids);
    if (!load) continue;
    const auto is_repeated = [&](WeightIndex weight) { return !seen.insert(weight).second; };
    const auto twice = std::ranges::find_if(load->weights, is_repeated);
    if (twice != load->weights.end()) {
      field.error(fmt::format("'{}' is on both sides of the comparison", ids[*twice]),
                  "A weight can be in one load only");
      continue;
    }
    loads.push_back(*load);
  }
  return loads.size() == fields.size() ? std::optional(loads) : std::nullopt;
}

void read_stacking(const Field& field, const Ids& ids, std::vector<Load>& loads) {
  for (const auto& [key, value] : field.entries()) {
    const auto upper = key.name_among(ids, "weight");
    const auto lower = value.name_among(ids, "weight");
    if (!upper || !lower) continue;
    const auto load = std::ranges::find_if(
        loads, [&](const Load& one) { return holds(one, *upper) && holds(one, *lower); });
    if (load == loads.end()) {
      key.error(fmt::format("'{}' cannot rest on '{}'", ids[*upper], ids[*lower]),
                "Both must be in the same load of this comparison");
      continue;
    }
    WeightIndex bottom = *lower;
    while (bottom != *upper && load->rests_on.contains(bottom)) bottom = load->rests_on[bottom];
    if (bottom == *upper) {
      key.error(fmt::format("'{}' would rest on itself", ids[*upper]),
                "Leave out the weight that stands on the pan");
      continue;
    }
    load->rests_on[*upper] = *lower;
  }
}

std::optional<std::vector<Mass>> read_values(const Mapping& keys) {
  const Field unit_field = keys.require("unit", "mg");
  const auto symbol = unit_field.text();
  const auto unit = symbol ? find_unit(Dimension::mass, *symbol) : std::nullopt;
  if (symbol && !unit) {
    unit_field.error(fmt::format("the unit '{}' does not fit here", *symbol),
                     "Use one of: " + usual_units(Dimension::mass));
  }
  const std::size_t errors_before = unit_field.diagnostics().error_count();
  std::vector<Mass> values;
  for (const Field& item : keys["readings"].numeric_items()) {
    const double number = item.number(-1e15, 1e15).value_or(0);
    if (unit) values.push_back(Mass::from_base(unit->to_base(number)));
  }
  if (!unit || unit_field.diagnostics().error_count() > errors_before) return std::nullopt;
  return values;
}

std::vector<Series> read_readings(const Mapping& keys, const ComparisonDefaults& settings,
                                  std::size_t load_count) {
  const Field field = keys["readings"];
  const auto values = read_values(keys);
  if (!settings.cycle) {
    field.error("the order of these readings is not given", "Add 'cycle: ABBA', or ABA or RTR");
  }
  if (!values || !settings.cycle) return {};
  auto series = arrange_readings(*values, *settings.cycle, load_count);
  if (!series) {
    const std::size_t length = cycle_order(*settings.cycle, load_count).size();
    field.error(fmt::format("{} readings are not whole {} cycles", values->size(),
                            name_of(*settings.cycle)),
                settings.cycle == CycleKind::rtr
                    ? "Give an odd number, at least 3, starting and ending with a"
                    : fmt::format("Give a multiple of {}", length));
    return {};
  }
  // With a single round, the drift could not be told from the loads.
  const auto unknowns = load_count + static_cast<std::size_t>(settings.drift_order.value_or(1));
  if (series->front().size() < unknowns) {
    field.error("there are too few readings in a series to fit this drift",
                "Give more readings, or choose a lower 'drift'");
    return {};
  }
  return std::move(*series);
}

void check_combination(const Mapping& keys, const ComparisonDefaults& settings,
                       std::size_t load_count) {
  if (keys["difference"] && keys["readings"]) {
    keys["readings"].error("a comparison has both a 'difference' and 'readings'", "Keep one");
  }
  if (keys["unit"] && !keys["readings"]) {
    keys["unit"].error("'unit' belongs to 'readings', and there are none", "Remove it");
  }
  if (load_count > 2 && (settings.cycle != CycleKind::circular || !keys["readings"] ||
                         keys["positions"] || keys["u"])) {
    keys["loads"].error("more than two loads make a circular weighing, which must be typed in",
                        "Give 'cycle: circular' and 'readings', and no 'positions' or 'u'");
  }
  const bool separate = settings.cycle == CycleKind::abba || settings.cycle == CycleKind::aba;
  if (separate && !keys["difference"] && settings.drift_order.value_or(1) != 1) {
    keys.field().error("ABBA and ABA cycles remove a linear drift, and no other",
                       "Remove 'drift', or use RTR");
  }
}

}  // namespace

ComparisonDefaults ComparisonDefaults::overridden_by(const Mapping& keys) const {
  ComparisonDefaults result = *this;
  // A wrong value is reported here, and must not be reported again as a missing one.
  if (keys["cycle"]) {
    result.cycle = keys["cycle"]
                       .choice<CycleKind>({{"ABBA", CycleKind::abba},
                                           {"ABA", CycleKind::aba},
                                           {"RTR", CycleKind::rtr},
                                           {"circular", CycleKind::circular}})
                       .value_or(CycleKind::abba);
  }
  if (keys["cycles"]) result.cycles = keys["cycles"].integer(1, 10000).value_or(2);
  if (keys["drift"]) {
    result.drift_order =
        keys["drift"].choice<int>({{"none", 0}, {"linear", 1}, {"quadratic", 2}, {"cubic", 3}});
  }
  if (keys["air"]) result.air = read_air(keys["air"], air.value_or(TypedAir{}));
  return result;
}

std::optional<Load> read_load(const Field& field, const Ids& ids) {
  if (!field) return std::nullopt;
  const std::size_t errors_before = field.diagnostics().error_count();
  Load load;
  for (const Field& item : field.items()) {
    const auto weight = item.name_among(ids, "weight");
    if (!weight) continue;
    if (holds(load, *weight)) {
      item.error(fmt::format("'{}' is named twice in '{}'", ids[*weight], field.name()),
                 "Name each weight once");
    }
    load.weights.push_back(*weight);
  }
  return field.diagnostics().error_count() == errors_before ? std::optional(load) : std::nullopt;
}

std::vector<Comparison> read_comparison(const Field& field, const ComparisonDefaults& defaults,
                                        const Ids& ids) {
  const Mapping keys(field, {"a", "b", "loads", "rests_on", "positions", "difference", "readings",
                             "unit", "u", "air", "cycle", "cycles", "drift"});
  const ComparisonDefaults settings = defaults.overridden_by(keys);
  Comparison common{.cycle = settings.cycle.value_or(CycleKind::abba),
                    .cycles = settings.cycle ? settings.cycles.value_or(0) : 0,
                    .drift_order = settings.drift_order.value_or(1),
                    .u = keys["u"].quantity(measures::mass_u),
                    .air = settings.air,
                    .positions = read_positions(keys["positions"])};
  if (keys["difference"]) {
    const auto difference = keys["difference"].uncertain(measures::difference);
    common.difference = difference ? difference->value : Mass{};
    if (difference && difference->u > Mass{}) {
      if (keys["u"]) keys["u"].error("the difference has two uncertainties", "Keep one");
      common.u = difference->u;
    }
  }

  auto loads = read_loads(keys, ids);
  if (!loads) return {};
  if (std::ranges::any_of(*loads, [](const Load& load) { return load.weights.empty(); })) {
    field.error("a side of this comparison is empty", "Name at least one weight on each side");
    return {};
  }
  read_stacking(keys["rests_on"], ids, *loads);
  check_combination(keys, settings, loads->size());
  if (keys["readings"]) {
    common.readings =
        std::make_shared<std::vector<Series>>(read_readings(keys, settings, loads->size()));
  }

  std::vector<Comparison> comparisons;
  for (; common.pair + 1 < loads->size(); ++common.pair) {
    common.a = (*loads)[common.pair];
    common.b = (*loads)[common.pair + 1];
    comparisons.push_back(common);
  }
  return comparisons;
}

}  // namespace borda
