#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/allocation.h"
#include "daemon/evaluation/result.h"
#include "daemon/plan/plan.h"

namespace borda {

/// What a run to a target knows when it decides. docs/targets.md states the rules.
struct Situation {
  std::optional<RunRecord> run;       ///< Nothing before it has begun.
  std::vector<std::size_t> loaded;    ///< The comparisons that can be measured now.
  std::optional<Duration> time_left;  ///< For cycles beyond those that the plan has in any case.
  Pace pace;
};

/// The cycles that each comparison should have in the end.
struct Outlook {
  Allocation allocation;  ///< By comparison. Of several that share readings, the first counts.
  Result result;  ///< As it stands, with that many cycles in those that are not measured yet.
  Duration extra_time{};  ///< For the cycles beyond those.
  int extra_cycles = 0;
};

[[nodiscard]] Outlook look_ahead(const Scheme& scheme, const Situation& situation);

struct Decision {
  enum class Kind { more, repeat, enough };

  Kind kind = Kind::enough;
  std::size_t comparison = 0;
  int cycles = 0;  ///< That it is to have in all.
  std::string reason;
  Duration extra_time{};  ///< Expected for the whole run from now on.
  int extra_cycles = 0;
};

/// A pure function of its arguments.
[[nodiscard]] Decision decide(const Scheme& scheme, const Situation& situation);

}  // namespace borda
