#pragma once

#include <string>

#include "daemon/evaluation/result.h"

namespace borda {

/// The result as one JSON document, with unrounded numbers. docs/results.md lists its keys.
[[nodiscard]] std::string result_json(const Result& result);

/// The result for a terminal: verdict first, then masses, comparisons and notes.
[[nodiscard]] std::string result_text(const Result& result);

[[nodiscard]] std::string_view name_of(Role role);
[[nodiscard]] std::string_view name_of(Estimator estimator);

}  // namespace borda
