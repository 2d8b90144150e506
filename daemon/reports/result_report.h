#pragma once

#include <string>

#include "daemon/evaluation/result.h"
#include "daemon/text/json.h"

namespace borda {

/// The result as one JSON document, with unrounded numbers. docs/results.md lists its keys.
[[nodiscard]] Json result_tree(const Result& result);
[[nodiscard]] std::string result_json(const Result& result);

/// The result for a terminal: verdict first, then the tables and the notes. `in_full` adds the
/// budgets and every other table.
[[nodiscard]] std::string result_text(const Result& result, bool in_full = false);

/// "Run 7: Two kilograms against K1"
[[nodiscard]] std::string title_of(const Result& result);

/// The keys that only one method has.
void add_method_json(const Result& result, const DesignResult& design, Json& json);
void add_method_json(const Result& result, const MicrobalanceResult& found, Json& json);
void add_method_json(const Result& result, const AerostaticResult& found, Json& json);
void add_method_json(const Result& result, const AssessmentResult& found, Json& json);

/// Adds `target` to each item of `weights` that has one.
void add_targets_json(const Result& result, Json& weights);

/// A symmetric matrix, as a list of rows.
[[nodiscard]] Json matrix_json(const linear::Matrix& matrix);

/// `<prefix>_u_mg`, and the degrees of freedom, coverage factor and budget that go with it.
void add_uncertainty_json(const std::string& prefix, const std::string& budget_key,
                          const Assessed& value, Json& json);

/// Never −0.0.
[[nodiscard]] inline double in_mg(Mass mass) {
  return mass.in(units::mg) + 0.0;
}

/// `as_found`, and each weight's `previous`, for JSON that has its weights. Defined in
/// earlier_report.cpp.
void add_earlier_json(const Result& result, Json& json);

}  // namespace borda
