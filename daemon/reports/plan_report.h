#pragma once

#include <string>

#include "daemon/plan/plan.h"

namespace borda {

/// The loadings, what is measured on each, and the duration. With `every_step`, the steps too.
[[nodiscard]] std::string plan_text(const Plan& plan, const Scheme& scheme, bool every_step);

/// All of that as one JSON document.
[[nodiscard]] std::string plan_json(const Plan& plan, const Scheme& scheme);

}  // namespace borda
