#include "daemon/reports/plan_report.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "daemon/plan/wording.h"
#include "daemon/text/json.h"
#include "daemon/text/numbers.h"
#include "daemon/text/table.h"

namespace borda {
namespace {

std::string loads_of(const Sequence& sequence, const Lab& lab) {
  std::vector<std::string> names;
  for (const Weighing& one : sequence.weighings) {
    const std::string name = name_of(one.load, lab);
    if (!name.empty() && std::ranges::count(names, name) == 0) names.push_back(name);
  }
  return fmt::format("{}", fmt::join(names, "; "));
}

/// "comparison 1: K1 − K2, 6 ABBA cycles", for stages in a row that are of one kind.
std::string describe_group(std::span<const Stage> group, const Plan& plan, const Scheme& scheme) {
  const Stage& first = group.front();
  if (first.comparison) {
    const Comparison& comparison = scheme.comparisons[*first.comparison];
    const std::size_t number = *first.comparison + 1;
    return fmt::format(
        "{}: {}, {}",
        comparison.loads.size() == 2
            ? fmt::format("comparison {}", number)
            : fmt::format("comparisons {} to {}", number, number + comparison.loads.size() - 2),
        name_of_weighing(comparison, scheme.lab),
        count_of(group.size(), fmt::format("{} {}", comparison.cycle.name(), name_of(first.kind))));
  }
  switch (first.kind) {
    case StageKind::loading:
      return "the operator loads, and confirms";
    case StageKind::fetch:
      return ask_for_arrivals(scheme);
    case StageKind::load_check:
      return "check the load on each position";
    case StageKind::centring:
      return "centre each load " +
             count_of(static_cast<std::size_t>(scheme.procedure.centring), "time");
    case StageKind::sequence:
      return describe(first, plan, scheme) + ": " +
             loads_of(scheme.sequences[static_cast<std::size_t>(first.cycle - 1)], scheme.lab);
    case StageKind::pressure:
      return describe(first.steps.back(), plan, scheme);
    case StageKind::decision:
      return "more cycles, as the target needs";
    case StageKind::settling_round:
      return "weigh all loads in turn to see whether they drift, " +
             count_of(group.size(), "round");
    case StageKind::settling:
      return "more rounds while they drift, for at most " +
             format_duration(scheme.procedure.longest_delay);
    case StageKind::delay:
      return "wait";
    case StageKind::adjustment:
      return "adjust the comparator";
    default:
      return "empty the pan";
  }
}

std::string timetable(std::span<const Stage> stages, const Plan& plan, const Scheme& scheme,
                      Duration& clock) {
  Table table({{"From", "h:min"}, {"Takes", ""}, {"What", "", Table::Align::left}});
  while (!stages.empty()) {
    std::size_t length = 1;
    while (length < stages.size() && stages[length].kind == stages[0].kind &&
           stages[length].comparison == stages[0].comparison &&
           stages[0].kind != StageKind::sequence && stages[0].kind != StageKind::pressure) {
      ++length;
    }
    const Duration takes = workload_of(stages.first(length)).duration(assumed_pace(scheme));
    table.add({hours_and_minutes(clock), takes > Duration{} ? format_duration(takes) : "",
               describe_group(stages.first(length), plan, scheme)});
    clock += takes;
    stages = stages.subspan(length);
  }
  return table.str();
}

}  // namespace

std::string plan_text(const Plan& plan, const Scheme& scheme, bool every_step) {
  std::string text = fmt::format(
      "Plan{}\nOn {}, {}\n", scheme.name.empty() ? "" : ": " + scheme.name, scheme.comparator->name,
      scheme.exchanger ? "with " + scheme.exchanger->name : "loaded by hand");
  Duration clock{};
  std::span<const Stage> rest = plan.stages;
  for (std::size_t i = 0; i < plan.loadings.size() && !plan.loadings[i].comparisons.empty(); ++i) {
    text += fmt::format("\nLoading {} of {}{}\n", i + 1, plan.loadings.size(),
                        plan.loadings[i].in_place ? ", already in place" : "");
    for (const std::string& line : describe_loading(plan, i, scheme)) text += "  " + line + "\n";
    std::size_t length = 0;
    while (length < rest.size() && rest[length].loading.value_or(i) == i) ++length;
    text += "\n" + timetable(rest.first(length), plan, scheme, clock);
    rest = rest.subspan(length);
  }
  if (!rest.empty()) text += "\n" + timetable(rest, plan, scheme, clock);
  if (every_step) text += "\nSteps\n" + list_steps(plan, scheme);

  const Workload all = workload_of(plan.stages);
  const Pace pace = assumed_pace(scheme);
  const bool waits_for_loads =
      std::ranges::count(plan.stages, StageKind::settling, &Stage::kind) > 0;
  text += fmt::format(
      "\nDuration: {} for {}, and any wait for the operator{}.\n"
      "Each reading takes {} to change the load ({}), {} to settle and {} to read.\n",
      format_duration(all.duration(pace)),
      count_of(static_cast<std::size_t>(all.readings), "reading"),
      std::string(scheme.pressure_controller ? " or the pump" : "") +
          (waits_for_loads ? " or for the loads to settle" : ""),
      format_duration(pace.place),
      scheme.exchanger && scheme.exchanger->move_time ? "its 'move_time'" : "assumed",
      format_duration(scheme.procedure.settle), format_duration(pace.read));
  return text;
}

Json plan_json(const Plan& plan, const Scheme& scheme) {
  const Workload all = workload_of(plan.stages);
  Json json{{"name", scheme.name},
            {"duration_s", in_seconds(all.duration(assumed_pace(scheme)))},
            {"readings", all.readings},
            {"loadings", Json::array()},
            {"stages", Json::array()}};
  for (const LoadingGroup& group : plan.loadings) {
    Json one{{"in_place", group.in_place}, {"positions", Json::object()}};
    for (const auto& [position, load] : group.loading) {
      for (const WeightIndex index : load.weights) {
        one["positions"][std::to_string(position)].push_back(scheme.lab.weights[index].id);
      }
    }
    for (const std::size_t comparison : group.comparisons)
      one["comparisons"].push_back(comparison + 1);
    json["loadings"].push_back(std::move(one));
  }
  for (const Stage& stage : plan.stages) {
    Json one{{"kind", name_of(stage.kind)}};
    if (stage.loading) one["loading"] = *stage.loading + 1;
    if (stage.comparison) {
      one["comparison"] = *stage.comparison + 1;
      one["cycle"] = stage.cycle;
    }
    for (std::size_t i = stage.shared_steps; i < stage.steps.size(); ++i) {
      one["steps"].push_back(describe(stage.steps[i], plan, scheme));
    }
    json["stages"].push_back(std::move(one));
  }
  return json;
}

}  // namespace borda
