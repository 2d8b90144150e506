#include "daemon/reports/job_plan_report.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "daemon/model/legs.h"
#include "daemon/plan/job_timetable.h"
#include "daemon/plan/wording.h"
#include "daemon/reports/plan_report.h"
#include "daemon/text/numbers.h"
#include "daemon/text/table.h"

namespace borda {
namespace {

constexpr auto flush_left = Table::Align::left;

std::string describe_visit(const Visit& visit, const PlannedRun& run) {
  if (visit.kind == Visit::Kind::fetching) return ask_for_arrivals(run.scheme);
  if (visit.kind == Visit::Kind::weighing) {
    return fmt::format(
        "Weigh by hand on {}: {}.", run.scheme.comparator->name,
        count_of(static_cast<std::size_t>(workload_of(run.plan.stages).readings), "reading"));
  }
  std::vector<std::string> loads;
  for (const auto& [position, load] : run.plan.loadings[visit.loading].loading)
    loads.push_back(name_of(load, run.scheme.lab));
  return fmt::format("Load {}: {}.", run.scheme.exchanger->name, fmt::join(loads, " | "));
}

std::string runs_table(const Scheme& job, const JobTimetable& timetable) {
  Table table({{"Run", ""},
               {"Comparator", "", flush_left},
               {"Loaded by", "", flush_left},
               {"Part", "", flush_left},
               {"Comparisons", ""},
               {"After", "", flush_left},
               {"From", "h:min"},
               {"Takes", ""}});
  for (std::size_t leg = 0; leg < job.legs.size(); ++leg) {
    const PlannedRun& run = timetable.runs[leg];
    std::vector<std::size_t> after = job.legs[leg].after;
    for (std::size_t& earlier : after) ++earlier;
    table.add({std::to_string(leg + 1), run.scheme.comparator->name,
               run.scheme.exchanger ? run.scheme.exchanger->name : "hand",
               job.parts[job.legs[leg].part].name, std::to_string(rows_of_leg(job, leg).size()),
               fmt::format("{}", fmt::join(after, ", ")), hours_and_minutes(run.from),
               format_duration(run.takes)});
  }
  return table.str();
}

std::string job_comparisons_table(const Scheme& job) {
  Table table({{"No.", ""},
               {"Run", ""},
               {"Comparator", "", flush_left},
               {"a − b", "", flush_left},
               {"Cycles", ""}});
  for (std::size_t row = 0; row < job.comparisons.size(); ++row) {
    const Comparison& one = job.comparisons[row];
    if (!one.to_measure() || one.pair > 0) continue;
    table.add({std::to_string(row + 1), std::to_string(one.leg + 1), job.comparator_of(one)->name,
               name_of_weighing(one, job.lab), fmt::format("{} {}", one.cycles, one.cycle.name())});
  }
  return table.str();
}

std::string visits_table(const JobTimetable& timetable) {
  Table table({{"From", "h:min"}, {"Takes", ""}, {"Run", ""}, {"What", "", flush_left}});
  for (const Visit& visit : timetable.visits) {
    table.add({hours_and_minutes(visit.from),
               visit.takes > Duration{} ? format_duration(visit.takes) : "",
               std::to_string(visit.leg + 1), describe_visit(visit, timetable.runs[visit.leg])});
  }
  return table.str();
}

Duration comparator_time(const JobTimetable& timetable) {
  Duration sum{};
  for (const PlannedRun& run : timetable.runs)
    sum += workload_of(run.plan.stages).duration(assumed_pace(run.scheme));
  return sum;
}

}  // namespace

std::string job_plan_text(const Scheme& job, bool every_step) {
  const JobTimetable timetable = timetable_of(job);
  std::string text = fmt::format(
      "Plan{}\nA job of {}, counted from 1 here. In the database they follow the number of their "
      "job.\n\nRuns\n\n{}\nComparisons\n\n{}\nThe operator's visits\n\n{}",
      job.name.empty() ? "" : ": " + job.name, count_of(job.legs.size(), "run"),
      runs_table(job, timetable), job_comparisons_table(job), visits_table(timetable));
  std::map<std::string, Duration> rests;
  for (std::size_t leg = 0; leg < timetable.runs.size(); ++leg) {
    const PlannedRun& run = timetable.runs[leg];
    if (every_step)
      text += fmt::format("\nRun {}. {}", leg + 1, plan_text(run.plan, run.scheme, true));
    if (!run.scheme.procedure.arrivals.empty())
      rests[run.scheme.comparator->name] = run.scheme.procedure.rest_after_move();
  }
  text += fmt::format(
      "\nDuration: {} in the queue, with {} of the operator and {} of work by hand.\nThat assumes "
      "one operator who is always available. One after the other, as in 'borda run', the runs take "
      "{}.\n",
      format_duration(timetable.duration()), count_of(timetable.visits.size(), "visit"),
      format_duration(timetable.time_by_hand()), format_duration(comparator_time(timetable)));
  for (const auto& [comparator, rest] : rests)
    text += fmt::format("A weight that comes to {} rests for {} first; 'move_delay' sets that.\n",
                        comparator, format_duration(rest));
  return text;
}

Json job_plan_json(const Scheme& job) {
  const JobTimetable timetable = timetable_of(job);
  Json json{{"name", job.name},
            {"duration_s", in_seconds(timetable.duration())},
            {"comparator_time_s", in_seconds(comparator_time(timetable))},
            {"by_hand_s", in_seconds(timetable.time_by_hand())},
            {"visits", Json::array()}};
  int readings = 0;
  for (std::size_t leg = 0; leg < job.legs.size(); ++leg) {
    const PlannedRun& run = timetable.runs[leg];
    Json& one = json["runs"].emplace_back(Json{{"comparator", run.scheme.comparator->name},
                                               {"part", job.parts[job.legs[leg].part].name},
                                               {"from_s", in_seconds(run.from)},
                                               {"after", Json::array()}});
    if (run.scheme.exchanger) one["exchanger"] = run.scheme.exchanger->name;
    for (const std::size_t earlier : job.legs[leg].after) one["after"].push_back(earlier + 1);
    one.update(plan_json(run.plan, run.scheme));
    readings += workload_of(run.plan.stages).readings;
  }
  json["readings"] = readings;
  for (const Visit& visit : timetable.visits) {
    json["visits"].push_back({{"run", visit.leg + 1},
                              {"from_s", in_seconds(visit.from)},
                              {"duration_s", in_seconds(visit.takes)},
                              {"text", describe_visit(visit, timetable.runs[visit.leg])}});
  }
  for (std::size_t row = 0; row < job.comparisons.size(); ++row) {
    const Comparison& one = job.comparisons[row];
    if (!one.to_measure()) continue;
    json["comparisons"].push_back({{"number", row + 1},
                                   {"run", one.leg + 1},
                                   {"comparator", job.comparator_of(one)->name},
                                   {"a", ids_of(one.a, job.lab.weights)},
                                   {"b", ids_of(one.b, job.lab.weights)},
                                   {"cycle", one.cycle.name()},
                                   {"cycles", one.cycles}});
  }
  return json;
}

}  // namespace borda
