#pragma once

#include <string>

#include "daemon/model/scheme.h"
#include "daemon/text/json.h"

namespace borda {

/// The runs of a job with their comparisons, the operator's visits, and the hours. With
/// `every_step`, each run's own plan too.
[[nodiscard]] std::string job_plan_text(const Scheme& job, bool every_step);

/// All of that as JSON.
[[nodiscard]] Json job_plan_json(const Scheme& job);

}  // namespace borda
