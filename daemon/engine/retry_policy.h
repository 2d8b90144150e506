#pragma once

#include <optional>

#include "core/time.h"

namespace borda {

/// What kept a stage from being done, as far as it matters for trying again.
enum class Trouble {
  passing,      ///< A fault of a link or a reply, stale climate, a full disk.
  locked,       ///< Another program holds the database.
  failed_move,  ///< The exchanger was told to move, and did not report the end of that.
  doubt,        ///< A wrong load, serial number or hardware error: perhaps just one damaged line.
  lasting,      ///< The exchanger says that it is broken, or the operator has gone.
};

/// Decides whether and when to try again. All counts start afresh when a stage of the plan is done.
///
/// The first retry comes at once, the next after 1 s, and the pause then doubles up to a tenth of
/// `patience`, or a minute. A passing fault is tried at least 3 times and for `patience`; a lock
/// for 10 minutes at least; a move 3 times; a doubt `most_doubts` times; a lasting fault once.
class RetryPolicy {
 public:
  explicit RetryPolicy(Duration patience) : patience_(patience) {}

  /// The pause before the next try, or nothing if there should be none. `lost` is the time that has
  /// gone since the last reading or the last call, whichever was later.
  [[nodiscard]] std::optional<Duration> after(Trouble trouble, Duration lost, int most_doubts);

  void reset() { *this = RetryPolicy(patience_); }

  [[nodiscard]] int failures() const { return failures_; }

 private:
  Duration patience_;
  Duration spent_{};
  int failures_ = 0;
  int failed_moves_ = 0;
  int doubts_ = 0;
};

}  // namespace borda
