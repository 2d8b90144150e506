#pragma once

#include <nlohmann/json.hpp>

#include <string>

#include "daemon/plan/plan.h"
#include "daemon/text/json.h"

namespace borda {

/// What a scheme's uncertainties are expected to be, and whether they will do.
struct Forecast {
  std::string text;
  Json json;  ///< Keys to add to the plan's.
};

/// A run to a target is taken to start at `now`. Empty for an assessment.
[[nodiscard]] Forecast forecast_of(const Plan& plan, const Scheme& scheme, UtcTime now);

}  // namespace borda
