#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/time.h"
#include "daemon/model/run_id.h"
#include "daemon/model/snapshot.h"

namespace borda {

/// A person's change to how a stored run is solved. It changes no row that is stored already.
struct Amendment {
  enum class Action { from, exclude, repeat, finish };
  Action action = Action::from;
  std::string user;
  UtcTime time;
  std::string reason;
  std::optional<std::size_t> row;  ///< Of a comparison, in the scheme as written.
  std::optional<int> cycle;
  std::optional<int> attempt;  ///< Of that cycle. A cycle's number comes again if it is repeated.
  std::optional<RunId> run;    ///< Whose readings are left out, or that measures the repeat.
  std::optional<Snapshot> input;
  std::vector<std::string> changes;  ///< In that input, in words.
};

/// Journals hold these names: add to them, and change none.
[[nodiscard]] std::string_view name_of(Amendment::Action action);
[[nodiscard]] std::optional<Amendment::Action> action_named(std::string_view name);

/// Who did what, when and why, in whole sentences.
[[nodiscard]] std::string describe(const Amendment& amendment);

}  // namespace borda
