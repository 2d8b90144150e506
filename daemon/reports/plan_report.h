#pragma once

#include <string>

#include "daemon/plan/plan.h"
#include "daemon/text/json.h"

namespace borda {

/// The loadings, what is measured on each, and the duration. With `every_step`, the steps too.
[[nodiscard]] std::string plan_text(const Plan& plan, const Scheme& scheme, bool every_step);

/// All of that as JSON.
[[nodiscard]] Json plan_json(const Plan& plan, const Scheme& scheme);

}  // namespace borda
