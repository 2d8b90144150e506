#include "daemon/service/live_view.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "daemon/text/files.h"
#include "drivers/async/background.h"

namespace borda {

using namespace std::chrono_literals;

struct LiveView::Subject {
  explicit Subject(Loop& loop) : wake(loop) {}

  RunId id = 0;
  std::map<RunId, Activity> activities;
  std::optional<Occasion> wanted;  ///< The most urgent since the last solution began.
  std::optional<UtcTime> simulated_time;
  Instant next_for_a_cycle;
  Signal wake;

  std::shared_ptr<const std::string> json;
  std::function<bool()> next_page;
  std::set<std::string> told;  ///< The masses, codes and warnings that the log has had.
  std::optional<Job<>> solving;
  std::optional<Job<>> writing;

  [[nodiscard]] bool is_solving() const { return solving && !solving->done(); }
  [[nodiscard]] bool is_writing() const { return writing && !writing->done(); }
};

std::string log_prefix(const RunInfo& run) {
  return fmt::format("{} {}{}: ", run.header.is_job() ? "job" : "run", run.id,
                     run.header.virtual_time ? " (simulated)" : "");
}

LiveView::LiveView(Loop& loop, std::string database, const ReportSettings& reports, Log& log)
    : loop_(loop), database_(std::move(database)), log_(log), changed_(loop) {
  if (std::ranges::count(reports.formats, "html", &ReportFormat::extension) > 0)
    folder_ = reports.folder;
}

LiveView::~LiveView() = default;

void LiveView::refresh(const RunInfo& run, Occasion occasion, std::optional<Activity> activity,
                       std::optional<UtcTime> simulated_time) {
  const RunId id = run.header.filing.job.value_or(run.id);
  std::unique_ptr<Subject>& place = subjects_[id];
  if (!place) place = std::make_unique<Subject>(loop_);
  Subject& subject = *place;
  subject.id = id;
  subject.activities.erase(run.id);
  if (activity) subject.activities[run.id] = std::move(*activity);
  subject.wanted = std::max(subject.wanted.value_or(occasion), occasion);
  subject.simulated_time = simulated_time;
  subject.wake.notify();
  if (!subject.is_solving())
    subject.solving.emplace(keep_solving(subject), [this] { changed_.notify(); });
}

Task<> LiveView::keep_solving(Subject& subject) {
  // The caller's entries are committed before the loop turns again.
  co_await sleep_for(loop_, 0s);
  while (subject.wanted) {
    if (subject.wanted == Occasion::cycle && loop_.now() < subject.next_for_a_cycle) {
      co_await subject.wake.wait(subject.next_for_a_cycle);
      continue;
    }
    const bool is_for_the_log = std::exchange(subject.wanted, {}) == Occasion::comparison;
    const std::optional<UtcTime> simulated_time = subject.simulated_time;
    const Instant began = loop_.now();
    std::function<Provisional()> work = [database = database_, id = subject.id] {
      return solve_provisionally(database, id);
    };
    try {
      Task<Provisional> solving = in_background(loop_, std::move(work));
      const Provisional found = co_await std::move(solving);
      subject.json = is_over(found.run.state) ? nullptr : found.json;
      if (is_for_the_log) tell(subject, found, simulated_time);
      if (folder_ && found.has_begun && found.run.state != RunState::finished && !simulated_time) {
        subject.next_page = [found, folder = *folder_, activities = subject.activities,
                             now = loop_.utc()] {
          std::filesystem::create_directories(folder);
          write_whole_file(free_stem(folder, found.run) + ".html", page_of(found, activities, now));
          return true;
        };
        if (!subject.is_writing())
          subject.writing.emplace(keep_writing(subject), [this] { changed_.notify(); });
      }
    } catch (const std::exception& error) {
      warn(subject, fmt::format("there is no provisional result: {}", error.what()));
    }
    // The page reloads every 30 s. A run of weeks may take no more than a tenth of a processor.
    subject.next_for_a_cycle = loop_.now() + std::max<Duration>(30s, 9 * (loop_.now() - began));
  }
}

/// Apart from the solving, so that a shared folder that hangs holds up only the page.
Task<> LiveView::keep_writing(Subject& subject) {
  while (subject.next_page) {
    try {
      Task<bool> writing = in_background(loop_, std::exchange(subject.next_page, nullptr));
      co_await std::move(writing);
    } catch (const std::exception& error) {
      warn(subject,
           fmt::format("the provisional page cannot be kept up to date: {}", error.what()));
    }
  }
}

void LiveView::warn(Subject& subject, const std::string& text) {
  if (!subject.told.insert(text).second) return;
  log_.write(
      {Level::warning, loop_.utc(), fmt::format("run {}: {}", subject.id, text), subject.id});
}

/// A warning is told once, and so is each mass of a large set while it stays the same.
void LiveView::tell(Subject& subject, const Provisional& found, std::optional<UtcTime> time) {
  if (!found.result) return;
  const auto write = [&](Level level, const std::string& text) {
    log_.write({level, time.value_or(loop_.utc()),
                fmt::format("{}provisional {}", log_prefix(found.run), text), subject.id});
  };
  const ProvisionalSummary& summary = found.summary;
  write(Level::info, "result " + summary.headline);
  constexpr std::size_t small_set = 8;  // A decade with two references.
  for (const std::string& mass : summary.masses) {
    if (subject.told.insert(mass).second || summary.masses.size() <= small_set)
      write(Level::info, mass);
  }
  const std::set<std::string> before = subject.told;
  for (const auto& [code, is_failure, text] : summary.alarms) {
    subject.told.insert(code);
    if (is_failure || !before.contains(code))
      write(Level::warning,
            fmt::format("{} [{}]: {}", is_failure ? "failure" : "warning", code, text));
  }
}

Task<> LiveView::catch_up(const RunInfo& run, std::optional<Duration> patience) {
  const RunId id = run.header.filing.job.value_or(run.id);
  const std::optional<Instant> deadline =
      patience ? std::optional(loop_.now() + *patience) : std::nullopt;
  while (subjects_.contains(id) && (subjects_[id]->is_solving() || subjects_[id]->is_writing()) &&
         (!deadline || loop_.now() < *deadline))
    co_await changed_.wait(deadline);
}

Task<> LiveView::close(RunId run) {
  while (subjects_.contains(run)) {
    Subject& subject = *subjects_[run];
    subject.solving.reset();
    subject.next_page = nullptr;
    if (!subject.is_writing()) break;
    co_await changed_.wait();
  }
  subjects_.erase(run);
  changed_.notify();
}

std::shared_ptr<const std::string> LiveView::json_of(RunId run) const {
  return subjects_.contains(run) ? subjects_.at(run)->json : nullptr;
}

}  // namespace borda
