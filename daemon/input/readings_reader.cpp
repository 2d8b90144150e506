#include "daemon/input/readings_reader.h"

#include <fmt/core.h>

#include <set>

#include "daemon/input/air_log.h"
#include "daemon/input/measures.h"
#include "daemon/input/row_times.h"

namespace borda {
namespace {

constexpr std::string_view division = "div";

/// The lists in a list, or else the list itself.
std::vector<Field> lists_in(const Field& field) {
  const std::vector<Field> items = field.items();
  const bool is_nested = !items.empty() && items[0].node()->kind == Node::Kind::list;
  return is_nested ? items : std::vector{field};
}

/// Adds to `kinds` whether each is in divisions.
std::vector<Mass> values_in(const Field& list, const Mapping& keys, std::optional<ReadingUnit> unit,
                            std::set<bool>& kinds) {
  std::vector<Mass> values;
  for (const Field& item : list.numeric_items()) {
    const std::string_view text = item.written();
    if (text.ends_with(division)) {
      const Node number = Node::scalar(std::string(text.substr(0, text.size() - division.size())));
      const Field bare(&number, item.name(), item.where(), item.diagnostics());
      values.push_back(bare.number(-1e15, 1e15).value_or(0) * units::mg);
      kinds.insert(true);
    } else if (!text.empty() && std::isalpha(static_cast<unsigned char>(text.back())) != 0) {
      values.push_back(item.quantity(measures::any_mass).value_or(Mass{}));
      kinds.insert(false);
    } else {
      if (!unit) std::ignore = keys.require("unit", "mg");
      values.push_back(item.number(-1e15, 1e15).value_or(0) * unit.value_or(ReadingUnit{}).size);
      kinds.insert(unit && unit->is_division);
    }
  }
  return values;
}

std::vector<Series> arranged(std::span<const Mass> values, const Field& field,
                             const Comparison& comparison) {
  const CyclePattern cycle = comparison.cycle;
  auto series = arrange_readings(values, cycle);
  if (!series) {
    const std::size_t length = cycle.is_one_series() ? cycle.loads : cycle.order().size();
    field.error(fmt::format("{} readings are not whole {} cycles", values.size(), cycle.name()),
                cycle.kind == CycleKind::rtr
                    ? "Give an odd number, at least 3, starting and ending with a"
                    : fmt::format("Give a multiple of {}, and more than one of each load", length));
    return {};
  }
  if (series->front().size() < cycle.loads + static_cast<std::size_t>(comparison.drift_order)) {
    field.error("there are too few readings in a series to fit this drift",
                "Give more readings, or choose a lower 'drift'");
    return {};
  }
  return std::move(*series);
}

std::optional<ReadingTime> read_reading_time(const Field& item) {
  if (item.written().find(':') != std::string::npos) return item.time();
  return item.duration("0 s", "365 d");
}

/// Which of a span, a date and a zone it has.
std::tuple<bool, bool, bool> form_of(const ReadingTime& time) {
  const auto* written = std::get_if<WrittenTime>(&time);
  return {written == nullptr, written != nullptr && written->day,
          written != nullptr && written->zone};
}

void read_times(const Field& field, TypedCycles& cycles) {
  std::vector<Field> items;
  for (const Field& list : lists_in(field))
    std::ranges::copy(list.items(), std::back_inserter(items));
  if (items.size() != cycles.cycle_of.size()) {
    return field.error(
        fmt::format("there are {} readings, and {} times", cycles.cycle_of.size(), items.size()),
        "Give one time for each reading");
  }
  auto item = items.begin();
  for (Series& series : cycles.series) {
    Duration days_passed{};
    for (std::size_t i = 0; i < series.size(); ++i, ++item) {
      const auto time = read_reading_time(*item);
      if (!time) return;
      cycles.times.push_back(*time);
      if (form_of(*time) != form_of(cycles.times.front()))
        return item->error(
            "the times are not all of one form",
            "Give all as spans, or all by the clock, and all or none with a date and a zone");
      const auto* written = std::get_if<WrittenTime>(&*time);
      series[i].time = days_passed + (written != nullptr ? CalendarTime::of(*written).since_1970
                                                         : std::get<Duration>(*time));
      if (i == 0) continue;
      if (written != nullptr && !written->day &&
          series[i - 1].time - series[i].time > past_midnight) {
        days_passed += std::chrono::days(1);
        series[i].time += std::chrono::days(1);
      }
      if (series[i].time <= series[i - 1].time) {
        return item->error(
            fmt::format("the time {} is not later than the one before", item->written()),
            "Give each reading's own time, not the wait since the last; where the clock was put "
            "back, add the zones");
      }
    }
  }
}

}  // namespace

ReadingUnit read_unit(const Field& field) {
  const auto symbol = field.text();
  if (!symbol || symbol == division) return {units::mg, symbol.has_value()};
  if (const auto unit = find_unit(Dimension::mass, *symbol)) return {Mass::from_base(unit->factor)};
  field.error(fmt::format("the unit '{}' does not fit here", *symbol),
              fmt::format("Use one of: {}, or {} beside a sensitivity weight",
                          usual_units(Dimension::mass), division));
  return {};
}

std::optional<std::vector<Mass>> read_values(const Mapping& keys) {
  const Field field = keys["readings"];
  const std::size_t errors_before = field.diagnostics().error_count();
  std::set<bool> kinds;
  const std::vector<Mass> values = values_in(
      field, keys, keys["unit"] ? std::optional(read_unit(keys["unit"])) : std::nullopt, kinds);
  if (kinds.contains(true))
    field.error("no sensitivity weight gives the mass of a division here",
                "Give the readings in a unit of mass");
  return field.diagnostics().error_count() == errors_before ? std::optional(values) : std::nullopt;
}

TypedCycles read_readings(const Mapping& keys, std::optional<ReadingUnit> unit, bool has_cycle,
                          const Comparison& comparison) {
  const Field field = keys["readings"];
  const auto is_sound = [&field, before = field.diagnostics().error_count()] {
    return field.diagnostics().error_count() == before;
  };
  if (!has_cycle)
    field.error("the order of these readings is not given", "Add 'cycle: ABBA', or ABA or RTR");
  TypedCycles cycles;
  std::set<bool> kinds;
  const std::vector<Field> lists = lists_in(field);
  const bool is_nested = lists[0].node() != field.node();
  for (std::size_t k = 0; k < lists.size(); ++k) {
    const std::vector<Mass> values = values_in(lists[k], keys, unit, kinds);
    if (!is_sound()) continue;
    for (Series& series : arranged(values, lists[k], comparison)) {
      const std::size_t loads = comparison.cycle.loads;
      for (std::size_t i = 0; i < series.size(); ++i) {
        // The closing reading of one long series belongs to its last cycle.
        const std::size_t own = comparison.cycle.is_one_series()
                                    ? std::min(i / loads, series.size() / loads - 1)
                                    : cycles.series.size();
        cycles.cycle_of.push_back(is_nested ? k : own);
      }
      cycles.series.push_back(std::move(series));
    }
  }
  cycles.in_divisions = kinds.contains(true);
  if (kinds.size() > 1) {
    field.error("some readings are in divisions, and others are masses", "Give all in one way");
  } else if (cycles.in_divisions && comparison.cycle.kind != CycleKind::double_substitution) {
    field.error("readings in divisions need a sensitivity weight to scale them",
                "Give 'cycle: double-substitution' and its 'sensitivity_weight', or the readings "
                "in a unit of mass");
  }
  if (keys["times"] && is_sound()) read_times(keys["times"], cycles);
  return is_sound() ? cycles : TypedCycles{};
}

}  // namespace borda
