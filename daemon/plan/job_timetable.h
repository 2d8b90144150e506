#pragma once

#include "daemon/plan/plan.h"

namespace borda {

/// A time at which the operator is needed, counted from the job's start.
struct Visit {
  enum class Kind { loading, fetching, weighing };
  Kind kind;
  std::size_t leg = 0;
  Duration from{};
  Duration takes{};  ///< Of weighing by hand. The others count as taking no time.
  std::size_t loading = 0;
};

struct PlannedRun {
  Scheme scheme;
  Plan plan;
  Duration from{};
  Duration takes{};
};

struct JobTimetable {
  std::vector<PlannedRun> runs;  ///< One for each leg.
  std::vector<Visit> visits;     ///< By time.

  [[nodiscard]] Duration duration() const;
  [[nodiscard]] Duration time_by_hand() const;
};

/// As the queue would run it, with one operator who never keeps it waiting.
[[nodiscard]] JobTimetable timetable_of(const Scheme& job);

}  // namespace borda
