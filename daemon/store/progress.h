#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/cycle.h"
#include "daemon/store/entry.h"
#include "daemon/store/run_clock.h"
#include "daemon/store/sighting.h"

namespace borda {

/// Why an attempt was voided, as the journal's label.
namespace void_cause {
inline constexpr std::string_view gap = "gap";  ///< A fault, a guard, a pause or a crash.
inline constexpr std::string_view implausible = "implausible";
inline constexpr std::string_view disturbed = "disturbed";
inline constexpr std::string_view residual = "residual";  ///< With all of its comparison.
inline constexpr std::string_view taken_back = "taken back";
inline constexpr std::string_view settling = "settling";  ///< The loads were still drifting.
}  // namespace void_cause

struct CycleReading {
  Side side;
  Mass indication;
  Timestamp time;
  int position = 0;
  std::string load;
  Duration age{};  ///< By the run's clock.
};

/// An unbroken cycle or sequence that counts.
struct Cycle {
  int attempt = 0;
  int stage = 0;
  int number = 0;
  int session = 0;  ///< Monotonic times compare only within one.
  std::vector<CycleReading> readings;
  bool shares_first = false;      ///< Its first reading is the last of the attempt before.
  std::vector<Mass> differences;  ///< A minus each other load by this cycle alone, as indicated.
  std::optional<Density> air;     ///< For judging and telling; the evaluation works out its own.
};

[[nodiscard]] Series series_of(const std::vector<CycleReading>& readings);

/// How far a run has come: what its journal's entries add up to. The engine keeps one as it goes
/// and builds the same from the database after a crash; the evaluation takes its cycles from it.
class Progress {
 public:
  /// An attempt that has readings, and no end yet.
  struct OpenAttempt {
    Entry first;
    std::vector<CycleReading> readings;  ///< With the one that it shares, if it does.
    bool shares_first = false;
  };

  /// Of a run to a target: one moment, by the calendar and by the run's own clock.
  struct Deadline {
    UtcTime utc;
    Duration age;
  };

  /// A moment, and the boot whose monotonic clock it is on.
  struct Mark {
    std::string boot;
    Timestamp time;
  };

  void apply(const Entry& entry);

  /// For an evaluation: this cycle no longer counts, although the journal has not voided it.
  void leave_out(int attempt);

  [[nodiscard]] bool is_done(int stage) const { return done_.contains(stage); }
  /// The first stage of the plan that is not done.
  [[nodiscard]] int next_stage() const { return next_stage_; }
  [[nodiscard]] int last_attempt() const { return last_attempt_; }
  [[nodiscard]] int session() const { return session_; }
  [[nodiscard]] const std::optional<OpenAttempt>& open_attempt() const { return open_; }

  /// The cycles that count, by comparison (from 0), in the order of their measurement.
  [[nodiscard]] const std::map<std::size_t, std::vector<Cycle>>& cycles() const { return cycles_; }
  [[nodiscard]] int cycle_count(std::size_t comparison) const {
    return cycles_.contains(comparison) ? static_cast<int>(cycles_.at(comparison).size()) : 0;
  }
  /// Those that were made only to judge the others by.
  [[nodiscard]] const std::map<std::size_t, std::vector<Cycle>>& spare_cycles() const {
    return spare_cycles_;
  }
  /// Of a run to a target: how many cycles it has decided that each comparison is to have.
  [[nodiscard]] const std::map<std::size_t, int>& wanted_cycles() const { return wanted_; }
  [[nodiscard]] std::optional<Deadline> deadline() const { return deadline_; }
  /// The sequences that are done, by their place in the scheme.
  [[nodiscard]] const std::map<std::size_t, Cycle>& sequences() const { return sequences_; }
  /// Every whole load check and cycle in order, also those that do not count.
  [[nodiscard]] const std::vector<Sighting>& sightings() const { return sightings_; }
  /// The settling rounds of the latest loading. They are not among the sightings.
  [[nodiscard]] const std::vector<Sighting>& settling_rounds() const { return settling_rounds_; }
  /// The open attempt as one, if it were to end with this entry.
  [[nodiscard]] Sighting sighting_at(const Entry& end) const;
  /// What each instrument has said of itself, by its name.
  [[nodiscard]] const std::map<std::string, Identity>& identities() const { return identities_; }
  /// How to restore each instrument whose settings the run has changed, and not yet restored.
  [[nodiscard]] const std::map<std::string, Restoration>& to_restore() const { return to_restore_; }
  /// The entries that voided a cycle or a sequence. Those of a sequence name no comparison.
  [[nodiscard]] const std::vector<Entry>& voided() const { return voided_; }

  /// How often it has stopped or been suspended, as its sightings count that.
  [[nodiscard]] int breaks() const { return breaks_; }
  /// It comes from a backup, and no load has been weighed since.
  [[nodiscard]] bool is_restored() const { return restored_; }
  /// The first few indications of the run.
  [[nodiscard]] const std::vector<Mass>& first_values() const { return first_values_; }
  [[nodiscard]] const std::optional<Mark>& last_reading() const { return last_reading_; }
  /// When a stage of the plan was last completed.
  [[nodiscard]] const std::optional<Mark>& last_done() const { return last_done_; }
  /// The time from a mark until now: by the monotonic clock if it is still the same, and otherwise
  /// by the calendar, but never negative.
  [[nodiscard]] Duration since(const Mark& mark, Timestamp now) const;
  [[nodiscard]] Duration age(Timestamp time) const { return clock_.age(time); }
  [[nodiscard]] bool rebooted_since(const Mark& mark) const { return mark.boot != boot_; }

 private:
  void add_reading(const Entry& entry);
  void complete(const Entry& entry);
  void discard(const Entry& entry);

  std::set<int> done_;
  int next_stage_ = 0;
  int last_attempt_ = 0;
  int session_ = 0;
  std::string boot_;
  RunClock clock_;
  std::optional<OpenAttempt> open_;
  std::optional<CycleReading> last_of_attempt_;  ///< Of the attempt before the open one.
  std::map<std::size_t, std::vector<Cycle>> cycles_;
  std::map<std::size_t, std::vector<Cycle>> spare_cycles_;
  std::map<std::size_t, int> wanted_;
  std::optional<Deadline> deadline_;
  std::map<std::size_t, Cycle> sequences_;
  std::vector<Entry> voided_;
  std::vector<Sighting> sightings_;
  std::vector<Sighting> settling_rounds_;
  Duration loaded_at_{};
  int confirmations_ = 0;
  int breaks_ = 0;
  bool restored_ = false;
  std::map<std::string, Identity> identities_;
  std::map<std::string, Restoration> to_restore_;
  std::vector<Mass> first_values_;
  std::optional<Mark> last_reading_;
  std::optional<Mark> last_done_;
};

/// Joins a comparison's cycles into series: cycles that share a reading become one. Each comes
/// with the session whose monotonic clock its times are on.
[[nodiscard]] std::vector<std::pair<int, Series>> join_cycles(const std::vector<Cycle>& cycles);

}  // namespace borda
