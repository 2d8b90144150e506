#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/quantity.h"
#include "core/time.h"
#include "daemon/model/finding.h"
#include "daemon/model/run_id.h"
#include "daemon/store/sqlite.h"
#include "drivers/instrument.h"

namespace borda {

/// What a row of the journal records, and what it has in `label` and `text`.
enum class EntryKind {
  session,    ///< A process took the run up. Label: the boot's id. Text: the program's version.
  plan,       ///< Label and text: the form and the lines of a StoredPlan.
  state,      ///< Label: a RunState. Text: why.
  identity,   ///< An instrument answered. Label: its serial number. Text: its model.
  simulated,  ///< Some instrument is not real.
  planted,  ///< The simulation's truth. Label: a weight. Text: by side, mass − nominal or volume.
  sent,     ///< A raw line.
  received,  ///< A raw line.
  reading,   ///< Label: the kind of stage. Text: the load.
  climate,   ///< A sample, uncorrected.
  done,      ///< An attempt is complete. Label: the kind of stage. Raw: any `match`. With the air.
  voided,    ///< An attempt does not count. Label: a void_cause. Raw: any rule. Text: why.
  note,      ///< A finding. Label: its code, which 0.1.0 did not write. Text: its text.
  result,    ///< Label: "json" or "text". Text: the result as it was first printed.
  settings,  ///< Label: "changed", with the commands that undo it as the text; or "restored".
  decision,  ///< Of a run to a target. Label: "deadline", with its microseconds as the raw bytes;
             ///< "more", up to that cycle; "repeat"; or "enough". Text: the same in words, and why.
  ///< Of a delay that is `auto`: "settled"; or "unsettled", whose raw bytes are what
  ///< remains of the drift in mg, a blank, and the load.
  ///< Also "amendment" or "certificate", with one in words, for the view `events`.
  history,      ///< Label: "accepted" or "withdrawn". Text: the user who did so.
  usual,        ///< The air that earlier runs on the comparator have had.
  digits,       ///< The finest last digit of each of a station's values in this session.
  amendment,    ///< Label: its action. Text: its reason. Raw: the rest as JSON, with the user.
  certificate,  ///< One has been issued. Label: its number. Raw: the rest as JSON.
  document,     ///< Of that certificate. Label: its number. Text: "html" or "xml". Raw: its bytes.
};

/// One row of the journal. Comparisons and cycles count from 1, as users see them.
struct Entry {
  EntryKind kind;
  Timestamp time;
  std::string instrument;
  std::string raw;
  std::optional<int> stage;    ///< In the plan. Absent for the extra stages of a recovery.
  std::optional<int> attempt;  ///< Counts every try at any stage, through the whole run.
  std::optional<int> step;
  std::string label;
  std::optional<int> comparison;
  std::optional<int> cycle;
  std::string side;  ///< As `name_of(Side)` gives it.
  std::optional<int> position;
  std::optional<Mass> value;
  ClimateValues climate;
  std::string text;
};

/// The columns of the journal from `run` to `text`, which are the ones that its hash covers.
[[nodiscard]] sql::Row to_row(RunId run, std::int64_t seq, const Entry& entry);
[[nodiscard]] Entry to_entry(const sql::Row& row);

enum class RunState {
  queued,
  running,
  paused,       ///< By a person, until `continue`.
  suspended,    ///< By a fault or a guard; it goes on by itself.
  interrupted,  ///< By a signal.
  failed,
  stuck,  ///< Failed, and no other run may use its comparator until someone has looked.
  aborted,
  measured,  ///< All is measured; the result is not stored yet.
  finished,
};

/// The raw bytes of a state that marks a run which a backup had unfinished.
inline constexpr std::string_view from_backup = "backup";

[[nodiscard]] std::string_view name_of(RunState state);
[[nodiscard]] RunState run_state_named(std::string_view name);

[[nodiscard]] constexpr bool is_over(RunState state) {
  return state == RunState::aborted || state == RunState::finished;
}
[[nodiscard]] constexpr bool has_failed(RunState state) {
  return state == RunState::failed || state == RunState::stuck;
}

/// "comparison 2, cycle 3", or "test 4".
[[nodiscard]] std::string name_of_attempt(const Entry& entry);

[[nodiscard]] Entry state_entry(Timestamp time, RunState state, std::string reason = "");

/// A finding as an entry, and back. Its subject can be an instrument, and one comparison. An entry
/// without a code that this version knows is a plain note.
[[nodiscard]] Entry note_entry(Timestamp time, const Finding& found);
[[nodiscard]] Finding finding_of(const Entry& entry);

}  // namespace borda
