#pragma once

#include <stop_token>

#include "daemon/model/amendment.h"
#include "daemon/store/store.h"

/// An amendment is first tried on a reader of the database, which may take long, and then recorded
/// in one transaction. The run is solved anew as any measured run is, so a crash loses nothing.
namespace borda {

struct CheckedAmendment {
  RunInfo run;
  Amendment amendment;
  std::optional<std::pair<RunHeader, Snapshot>> repeat;  ///< The run that is to measure it.
};

/// `wish` has what the user has said: the action, the user, the reason, and any row, cycle or
/// input. Throws NotAcceptable, InputError, StorageError and ModelError.
[[nodiscard]] CheckedAmendment check_amendment(Store& store, RunId run, Amendment wish,
                                               const std::stop_token& stop = {});

struct RecordedAmendment {
  Amendment amendment;
  bool is_to_be_solved = false;  ///< Now, or once its repeat is measured.
  bool was_withdrawn = false;    ///< From the history, where its earlier result was accepted.
};

/// `queued` says whether a daemon is to measure any repeat. Throws NotAcceptable and StorageError.
RecordedAmendment record_amendment(Store& store, CheckedAmendment checked, Timestamp now,
                                   bool queued);

}  // namespace borda
