#pragma once

#include <optional>
#include <stdexcept>
#include <string>

#include "daemon/store/store.h"

namespace borda {

/// The result may not enter the history, is not in it, or cannot be amended or certified as asked.
class NotAcceptable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Typed-in data with their result, ready to be kept as a run of their own.
struct TypedRun {
  Snapshot snapshot;
  std::string name;
  std::string json;
  std::string text;
  std::string verdict;
  Filing filing;
};

/// Stores it as a finished run, and gives that run.
RunId store_typed(Store& store, const TypedRun& typed, Timestamp now);
/// The stored run that has the same files and the same result, if there is one.
[[nodiscard]] std::optional<RunId> find_typed(Store& store, const TypedRun& typed);

struct HistoryAct {
  RunId run = 0;
  std::optional<TypedRun> typed;  ///< In place of a run.
  bool withdraw = false;
  bool despite_failure = false;
  std::string user;
};

/// A run that is not one of a job's, for an act such as "certified". Throws NotAcceptable, whose
/// remedy is `command` and the number of the job.
[[nodiscard]] RunInfo run_with_own_result(Store& store, RunId id, std::string_view act,
                                          std::string_view command);

/// Adds the act to its run's journal, and gives that run. Throws NotAcceptable and StorageError.
RunId record_act(Store& store, const HistoryAct& act, Timestamp now);

}  // namespace borda
