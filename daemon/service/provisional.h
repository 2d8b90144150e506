#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "daemon/engine/status_reporter.h"
#include "daemon/reports/provisional_report.h"
#include "daemon/store/store.h"

namespace borda {

/// What can be said of a run or job whose measuring has not ended.
struct Provisional {
  RunInfo run;
  bool has_begun = false;                ///< It has a reading, or one of its runs has.
  std::shared_ptr<const Result> result;  ///< Null until a weight is determined.
  std::shared_ptr<const std::string> json;
  ProvisionalSummary summary;
};

/// Solves what the database has of it, as `solve --partial` does, but without Monte Carlo trials.
/// It opens the database by itself, and so can run on any thread. Throws StorageError.
[[nodiscard]] Provisional solve_provisionally(const std::string& database, RunId run);

/// `activities` are those of the runs that are measuring for it.
[[nodiscard]] std::string page_of(const Provisional& provisional,
                                  const std::map<RunId, Activity>& activities, UtcTime now);

}  // namespace borda
