#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>

#include "daemon/archive/run_headers.h"
#include "daemon/engine/engine.h"
#include "daemon/evaluation/result.h"
#include "daemon/plan/stored_plan.h"
#include "daemon/service/live_view.h"
#include "daemon/store/store.h"

namespace borda {

/// Something that people want to hear of.
struct Notice {
  Alert alert;
  RunInfo run;
  std::string message;
  std::string result_json;  ///< With `finished`, as are the files of its reports.
  std::vector<std::string> reports;
};

/// What a process gives each of its runs. Each part outlives the sessions.
struct Host {
  Loop& loop;
  Ports& ports;
  StationPool& stations;
  Store& store;
  Log& log;
  std::string boot;
  std::function<void(const Notice&)> notify;
  ReportSettings reports;
  LiveView* live = nullptr;  ///< Without one, there are no provisional results.
};

/// The kernel's name for this boot, and so for its monotonic clock.
[[nodiscard]] std::string boot_id();

/// One go at a stored run: it measures whatever is left, solves, and stores the result. A run in
/// virtual time brings its own laboratory, and takes turns with whatever else the loop has to do.
class Session {
 public:
  Session(const Host& host, RunInfo run, Operator& person, bool attended);
  ~Session();

  /// Ends in `finished`, with the verdict as the reason, or in a state in which it stopped short.
  /// It throws nothing.
  Task<Outcome> run();

  /// Has the scheme of a real run pass this check, which throws, before any port is opened.
  void vet_with(std::function<void(const Scheme&, const std::string& file)> check) {
    vet_ = std::move(check);
  }

  /// The operator has made its first loading ahead of its start time.
  void confirm_first_loading() { first_loading_confirmed_ = true; }

  /// Has this called when all is measured and the ports are free.
  void when_measured(std::function<void()> action) { on_measured_ = std::move(action); }
  /// From then on, or from the start where an earlier session has measured all.
  [[nodiscard]] bool only_solves() const { return only_solves_; }

  void halt(Halt how);
  [[nodiscard]] Halt halt_requested() const { return halt_; }
  [[nodiscard]] Activity activity() const;
  [[nodiscard]] bool suspended() const { return engine_ && engine_->suspended(); }
  [[nodiscard]] const RunInfo& info() const { return run_; }

 private:
  struct Input {
    Scheme scheme;
    Plan plan;
    std::vector<Finding> objections;
  };
  struct Simulation;

  Task<> prepare();
  [[nodiscard]] EngineOptions engine_options() const;
  Task<Outcome> measure();
  Task<Outcome> measure_in_virtual_time();
  void show(LiveView::Occasion occasion);
  Task<Outcome> solve();
  Task<> write_reports(std::shared_ptr<const Result> result);
  Outcome stop_short(RunState state, const std::string& reason);

  const Host& host_;
  RunInfo run_;
  Operator& person_;
  bool attended_;
  bool first_loading_confirmed_ = false;
  std::function<void(const Scheme&, const std::string&)> vet_;
  std::function<void()> on_measured_;
  bool only_solves_;
  bool is_marked_measured_ = false;      ///< In its journal. No engine does that for a job.
  bool has_comparison_to_show_ = false;  ///< In virtual time, which stands still meanwhile.
  std::stop_source stop_solving_;
  Halt halt_ = Halt::none;
  std::optional<Input> input_;
  std::unique_ptr<Simulation> simulation_;
  std::optional<Logger> logger_;
  std::optional<StoredPlan> stored_plan_;
  std::optional<RunRecord> record_;
  std::optional<ClimateMemory> climate_;
  std::optional<Recorder> recorder_;
  std::optional<Engine> engine_;
  std::string result_json_;
  std::vector<std::string> reports_;
};

}  // namespace borda
