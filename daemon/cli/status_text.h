#pragma once

#include <string>

#include "daemon/model/run_id.h"
#include "daemon/text/json.h"

/// The daemon's answers in words.
namespace borda::cli {

/// Empty if the key is absent.
[[nodiscard]] std::string text_of(const Json& json, const char* key);

/// One item of `status`: a run, or a job with its runs and what the operator is to do next.
[[nodiscard]] std::string describe_run(const Json& run);

[[nodiscard]] std::string offer_to_load(const std::string& loading, RunId run);

}  // namespace borda::cli
