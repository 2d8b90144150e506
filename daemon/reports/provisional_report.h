#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "daemon/evaluation/result.h"
#include "daemon/text/json.h"

/// A result whose measuring is still going on, as the log, `status` and the run's page show it.
namespace borda {

/// Whether it only says that the measurement has not ended.
[[nodiscard]] bool is_of_unfinished_run(std::string_view code);

/// A provisional result in a few lines.
struct ProvisionalSummary {
  struct Alarm {
    std::string code;
    bool is_failure = false;
    std::string text;
  };

  std::string headline;
  std::vector<std::string> masses;  ///< Of each weight that is calibrated, with its U.
  std::vector<Alarm> alarms;        ///< The failures, and then the warnings.
};

/// From the result's JSON, which is all that a client of the daemon has.
[[nodiscard]] ProvisionalSummary summary_of_provisional(const Json& result);

/// What a run's page says until its report replaces it.
struct ProvisionalPage {
  std::string title;
  std::string owner;                                       ///< See `provisional_mark`.
  std::vector<std::pair<std::string, std::string>> facts;  ///< Labels and values.
  bool needs_a_person = false;
  bool reloads = true;
};

/// Only a provisional page has this near its beginning. `owner` tells one run from another of the
/// same number.
[[nodiscard]] std::string provisional_mark(std::string_view owner);

/// The result is null while no weight is determined. Defined in html/result_page.cpp.
[[nodiscard]] std::string provisional_html(const ProvisionalPage& page, const Result* result);

}  // namespace borda
