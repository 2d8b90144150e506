#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "daemon/model/run_id.h"

namespace borda {

/// What the queue and `borda runs` must know of a run without reading its scheme. It is stored with
/// the input, and so is under the hashes. Runs of 0.1.0 have none.
struct Filing {
  std::optional<RunId> job;  ///< Whose result its readings are for.
  std::size_t leg = 0;
  /// In place of the whole leg, it measures this one comparison again, with so many cycles.
  std::size_t repeated_row = 0;
  int repeated_cycles = 0;
  std::vector<RunId> after;  ///< The runs of that job that must have been measured first.
  std::string comparator;
  std::string part;                  ///< Its name.
  std::vector<std::string> weights;  ///< The ids of those that it weighs.
  /// Of those, the ones that are not the laboratory's. Two customers may use one id.
  std::vector<std::string> customers_weights;
  std::string customer;
  std::string certificate;

  friend bool operator==(const Filing&, const Filing&) = default;

  [[nodiscard]] bool is_repeat() const { return repeated_cycles > 0; }
  [[nodiscard]] std::optional<std::string> weight_shared_with(const Filing& other) const;
};

/// The name that it has among the stored inputs.
inline constexpr std::string_view filing_name = "filing:";

/// Databases hold this form. That of a job's run begins with `filing_prefix`.
[[nodiscard]] std::string stored_form(const Filing& filing);
[[nodiscard]] std::string filing_prefix(RunId job);
/// Empty if the text is damaged, which the hashes then report.
[[nodiscard]] Filing filing_from(const std::string& stored);

}  // namespace borda
