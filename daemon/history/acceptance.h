#pragma once

#include <optional>
#include <stdexcept>
#include <string>

#include "daemon/store/store.h"

namespace borda {

/// The result may not enter the history, is not in it, or cannot be amended as asked.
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
};

struct HistoryAct {
  RunId run = 0;
  std::optional<TypedRun> typed;  ///< In place of a run.
  bool withdraw = false;
  bool despite_failure = false;
  std::string user;
};

/// Adds the act to its run's journal, and gives that run. Throws NotAcceptable and StorageError.
RunId record_act(Store& store, const HistoryAct& act, Timestamp now);

}  // namespace borda
