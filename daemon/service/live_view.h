#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "daemon/service/provisional.h"
#include "daemon/service/report_files.h"
#include "drivers/async/signal.h"

namespace borda {

/// Keeps a provisional result of each unfinished run or job: in the log, for `status`, and as its
/// page. All that takes time is done on other threads, from the database, so no reading waits for
/// it. Requests that come meanwhile become one.
class LiveView {
 public:
  /// The loop and the log outlive it.
  LiveView(Loop& loop, std::string database, const ReportSettings& reports, Log& log);
  ~LiveView();

  enum class Occasion {
    cycle,       ///< It is shown within half a minute, on the page and in `status`.
    state,       ///< The same, at once.
    comparison,  ///< At once, and in the log too.
  };

  /// For the run, or for the job that it measures for. `activity` is absent if it is not measuring.
  /// A simulated run gives its own time, and has a page only once it has stopped.
  void refresh(const RunInfo& run, Occasion occasion, std::optional<Activity> activity = {},
               std::optional<UtcTime> simulated_time = {});

  /// Ends when all that was asked for this run has been shown, or after `patience`.
  Task<> catch_up(const RunInfo& run, std::optional<Duration> patience = {});

  /// Forgets a run or job. When this has ended, nothing more is written to its page.
  Task<> close(RunId run);

  /// The latest result as JSON. Null until a weight is determined.
  [[nodiscard]] std::shared_ptr<const std::string> json_of(RunId run) const;

 private:
  struct Subject;

  Task<> keep_solving(Subject& subject);
  Task<> keep_writing(Subject& subject);
  void tell(Subject& subject, const Provisional& found, std::optional<UtcTime> time);
  void warn(Subject& subject, const std::string& text);

  Loop& loop_;
  std::string database_;
  std::optional<std::string> folder_;  ///< Of the pages, if any are wanted.
  Log& log_;
  Signal changed_;
  std::map<RunId, std::unique_ptr<Subject>> subjects_;
};

/// How the log's lines about a run begin: "run 7 (simulated): ".
[[nodiscard]] std::string log_prefix(const RunInfo& run);

}  // namespace borda
