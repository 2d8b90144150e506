#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "daemon/plan/plan.h"

/// A journal counts stages by their place in the plan, so a run may go on only under the same plan.
namespace borda {

/// A plan as the journal has it, with a line for each stage.
struct StoredPlan {
  std::string form;  ///< Empty for the words that 0.1.0 stored.
  std::string lines;
};

/// All that the plan does, exactly, and nothing of how it is told to people.
[[nodiscard]] StoredPlan canonical_form(const Plan& plan, const Scheme& scheme);

/// The first stage, from 0, that is not as it was stored. Nothing if the plans are the same.
[[nodiscard]] std::optional<std::size_t> first_change(const StoredPlan& stored, const Plan& plan,
                                                      const Scheme& scheme);

/// Whether 0.1.0 would have listed this stage as that line. Defined in plan_of_0_1_0.cpp.
[[nodiscard]] bool is_as_0_1_0_listed(std::string_view line, const Stage& stage, const Plan& plan,
                                      const Scheme& scheme);

}  // namespace borda
