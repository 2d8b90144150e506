#include "daemon/plan/job_timetable.h"

#include <algorithm>

#include "daemon/model/legs.h"

namespace borda {

Duration JobTimetable::duration() const {
  Duration end{};
  for (const PlannedRun& run : runs) end = std::max(end, run.from + run.takes);
  return end;
}

Duration JobTimetable::time_by_hand() const {
  Duration sum{};
  for (const Visit& visit : visits) sum += visit.takes;
  return sum;
}

JobTimetable timetable_of(const Scheme& job) {
  JobTimetable table;
  Duration hands_free{};
  for (std::size_t leg = 0; leg < job.legs.size(); ++leg) {
    PlannedRun run{scheme_of_leg(job, leg)};
    run.plan = make_plan(run.scheme);
    for (const std::size_t earlier : job.legs[leg].after)
      run.from = std::max(run.from, table.runs[earlier].from + table.runs[earlier].takes);

    // Loads that are placed by hand, or read by hand, keep the operator from the first on.
    const bool is_by_hand = !run.scheme.exchanger || run.scheme.comparator->connection->is_manual();
    const Pace pace = assumed_pace(run.scheme);
    std::span<const Stage> rest = run.plan.stages;
    Duration clock = run.from;
    for (; !rest.empty() && !(is_by_hand && workload_of(rest.first(1)).readings > 0);
         rest = rest.subspan(1)) {
      const Stage& stage = rest.front();
      if (stage.kind == StageKind::fetch)
        table.visits.push_back({Visit::Kind::fetching, leg, clock});
      if (stage.kind == StageKind::loading)
        table.visits.push_back({Visit::Kind::loading, leg, clock, {}, stage.loading.value()});
      clock += workload_of(rest.first(1)).duration(pace);
    }
    if (!rest.empty()) {
      const Visit& visit =
          table.visits.emplace_back(Visit{Visit::Kind::weighing, leg, std::max(clock, hands_free),
                                          workload_of(rest).duration(pace)});
      hands_free = clock = visit.from + visit.takes;
    }
    run.takes = clock - run.from;
    table.runs.push_back(std::move(run));
  }
  std::ranges::stable_sort(table.visits, {}, &Visit::from);
  return table;
}

}  // namespace borda
